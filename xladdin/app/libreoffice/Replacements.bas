' What LibreOffice's VBA lacks. Each procedure takes the place of the add-in's of the same name.

Public Sub AskPython(ByVal request As String, ByRef details As Variant, ByRef reply As Variant)
    Dim at As Long
    reply = Bridge("ask", Array("{version}", request, details))
    For at = 0 To UBound(reply)
        If IsArray(reply(at)) Then reply(at) = Rectangle(reply(at))
    Next at
End Sub

' Calc calculates what getDataArray needs, which it must not be made to do from inside Python.
Private Function ValuesOf(ByVal area As Object) As Variant
    Dim plain As Object
    Set plain = area.CellRange
    plain.getDataArray()
    ValuesOf = plain
End Function

Private Function PlaceOf(ByVal area As Object) As Variant
    PlaceOf = Bridge("place_of", Array(area.CellRange))
End Function

Private Function IsUncalculated(ByVal area As Object, ByVal formulas As Boolean) As Boolean
    IsUncalculated = False
End Function

Private Function CallingCell() As Variant
    CallingCell = Bridge("calling_cell", Array(Coordinates))
End Function

Private Function ErrorValue(ByVal code As Long) As Variant
    ErrorValue = Bridge("error_value", Array(code))
End Function
