import io
import random

import openpyxl
import pytest
import xlsxwriter
from openxml_audit import OpenXmlValidator

from xladdin import InputError
from xladdin.app.excel.freezing import frozen
from xladdin.app.excel.package import read_parts, write_parts
from xladdin.app.excel.workbook_file import WorkbookFile

_LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def as_excel_saves_it():
    """With a link to the add-in, a spilled table, and a name for the spill."""
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        sheet = book.add_worksheet("Out")
        sheet.write_formula("A1", "=[1]!ACT_PV(1,2)", None, 1.5)
        sheet.write_formula("A2", '=" =1+1"', None, " =1+1")
        sheet.write_dynamic_array_formula("C1:C2", "=[1]!ACT_CURVE(1)", None, "Maturity")
        sheet.write("C2", 7)
        book.define_name("curve", "=_xlfn.ANCHORARRAY(Out!$C$1)")
    parts = read_parts(buffer.getvalue())
    link = f'<Relationship Id="x" Type="{_LINKS}/externalLink" Target="externalLinks/a.xml"/>'
    listed = '<externalReferences><externalReference r:id="x"/></externalReferences>'
    for part, before, added in (
        ("xl/_rels/workbook.xml.rels", b"</Relationships>", link),
        ("xl/workbook.xml", b"<definedNames>", listed),
    ):
        parts[part] = parts[part].replace(before, added.encode() + before)
    return write_parts({**parts, "xl/externalLinks/a.xml": b"<externalLink/>"})


def test_a_frozen_copy_is_valid_and_has_no_formula_and_no_link(tmp_path):
    path = tmp_path / "values.xlsx"
    path.write_bytes(frozen(as_excel_saves_it(), "book.xlsx"))
    findings = OpenXmlValidator().validate(path).errors
    # Its one remark is that Excel will store text in its own way when it next saves.
    assert [each.id for each in findings] == ["Excel_InlineStrCells"]
    book = openpyxl.load_workbook(path)
    assert list(book["Out"].values) == [(1.5, None, "Maturity"), (" =1+1", None, 7)]
    assert book.defined_names["curve"].value == "Out!$C$1:$C$2"
    assert not any(b"externalLink" in part for part in read_parts(path.read_bytes()).values())


def test_a_damaged_file_is_refused_or_read():
    whole, chance, refused = as_excel_saves_it(), random.Random(1), 0
    parts = read_parts(whole)
    damaged = [b"", b"Time,Net\n", whole[: len(whole) // 2]]
    for _ in range(200):
        name = chance.choice([name for name in parts if "workbook" in name or "sheet1" in name])
        at = chance.randrange(len(parts[name]))
        damaged.append(write_parts({**parts, name: parts[name][:at] + parts[name][at + 1 :]}))
    for content in damaged:
        try:
            frozen(content, "book.xlsx")
        except InputError as error:
            refused += "Save it as an Excel Workbook" in str(error)
    assert refused > 20


def test_a_formula_whose_range_is_absurd_is_refused():
    parts = read_parts(as_excel_saves_it())
    sheet = parts["xl/worksheets/sheet1.xml"].replace(b'ref="C1:C2"', b'ref="C1:XFD1048576"')
    with pytest.raises(InputError, match="more than the limit"):
        WorkbookFile(write_parts({**parts, "xl/worksheets/sheet1.xml": sheet}), "book.xlsx")
