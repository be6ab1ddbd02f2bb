' The way from LibreOffice's Basic to bridge.py.
Option Explicit

Public Coordinates As String
Public Application As Object
Public ExcelGlobals As Object
Private provider As Object

' Only a document's own macros are given an Application. It lives as long as its globals do.
Public Sub Attach(ByVal document As Object)
    Set ExcelGlobals = GetProcessServiceManager().createInstanceWithArguments("ooo.vba.excel.Globals", Array(document))
    Set Application = ExcelGlobals.Application()
End Sub

' Before the document closes, as these objects point into it.
Public Sub Detach()
    Set Application = Nothing
    Set ExcelGlobals = Nothing
End Sub

Public Function Bridge(ByVal routine As String, ByVal given As Variant) As Variant
    Dim script As Object
    If provider Is Nothing Then
        Set provider = GetDefaultContext().getValueByName("/singletons/com.sun.star.script.provider.theMasterScriptProviderFactory").createScriptProvider("")
    End If
    Set script = provider.getScript("vnd.sun.star.script:bridge.py$" & routine & "?language=Python&location=user")
    Bridge = script.invoke(given, Array(), Array())
End Function

' UNO has only lists of rows, and a cell takes only an array of two dimensions.
Public Function Rectangle(ByVal lines As Variant) As Variant
    Dim block() As Variant, one As Variant, r As Long, c As Long
    ReDim block(1 To UBound(lines) + 1, 1 To UBound(lines(0)) + 1)
    For r = 0 To UBound(lines)
        one = lines(r)
        For c = 0 To UBound(one)
            block(r + 1, c + 1) = one(c)
        Next c
    Next r
    Rectangle = block
End Function
