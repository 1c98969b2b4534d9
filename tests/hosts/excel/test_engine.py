"""Starting Python, and the cache."""

import math

import pytest

from tests.hosts.excel import com
from tests.hosts.excel.simulated import NA, VALUE
from timberfix.functions import find
from timberfix.hosts.excel.runtime import Runtime

CALL = '=KKF_WITHDRAWAL("KKF580",0.42,90)'
HOME = r"C:\Users\Łucja O'Neil\𝒜 & co"


def from_utf16(text):
    return text.encode("utf-16", "surrogatepass").decode("utf-16")


def test_every_workbook_gets_the_same_fixed_python_whatever_it_holds(excel):
    stranger = excel.app.add_workbook()
    stranger.active_sheet.vba_set("Name", "xlwings.conf")
    excel.range("A1", stranger).vba_set("Value2", "INTERPRETER_WIN")
    excel.range("B1", stranger).vba_set("Value2", r"C:\other\python.exe")
    assert excel.enter("A3", CALL, stranger) == pytest.approx(210.8, abs=0.05)
    excel.enter("A1", '=EC5_KMOD(1,"short")')

    command = rf'"{HOME}\Scripts\python.exe" -E -P -m timberfix.hosts.excel.server $(CLSID)'
    assert set(map(from_utf16, excel.dll.commands)) == {command}
    assert list(map(from_utf16, excel.dll.loaded)) == [rf"{HOME}\xlwings64-{Runtime.current().xlwings}.dll"]


@pytest.mark.parametrize(
    ("fault", "reason"),
    [({"present": False}, "Cannot load C:"), ({"start_failure": "Python process exited"}, "Python process exited")],
)
def test_if_python_cannot_start_cells_are_errors_and_the_user_is_told_once(excel, fault, reason):
    vars(excel.dll).update(fault)
    assert [excel.enter(f"A{row}", CALL) for row in (1, 2, 3)] == [VALUE] * 3
    excel.event("AfterCalculate")
    (message,) = excel.messages
    assert reason in message
    assert "timberfix addin doctor" in message
    assert len(excel.dll.loaded) == 1
    assert len(excel.dll.commands) == int(excel.dll.present)

    excel.dll.present, excel.dll.start_failure = True, ""
    excel.click("OnRecalculate")
    assert excel.value("A3") == pytest.approx(210.8, abs=0.05)


@pytest.mark.parametrize("status", [0x800706BA, 0x800706BE, 0x80010108])
def test_after_python_has_ended_the_next_call_starts_another(excel, status):
    for row in (1, 2, 3):
        assert excel.enter(f"A{row}", f'=EC5_KMOD({row},"permanent")') == (0.6, 0.6, 0.5)[row - 1]
        excel.dll.ended[excel.dll.commands[-1]] = status - 2**32
        com.restart_python()
    assert len(set(excel.dll.commands)) == 3
    assert len({command.rstrip() for command in excel.dll.commands}) == 1
    assert excel.messages == []


def test_a_python_that_the_dll_cannot_start_again_is_started_under_another_command_line(excel):
    class FailsOnce(list):
        def append(self, command):
            excel.dll.start_failure = "Could not activate Python COM server" if command == self[0] else ""
            super().append(command)

    excel.enter("A1", CALL)
    excel.dll.commands = FailsOnce(excel.dll.commands)
    assert (excel.enter("A2", '=EC5_KMOD(1,"short")'), excel.messages) == (0.9, [])


def test_a_python_that_keeps_ending_is_not_started_for_every_cell(excel):
    excel.enter("A1", CALL)
    excel.dll.ended = {excel.dll.commands[0] + " " * spaces: 0x800706BE - 2**32 for spaces in range(9)}
    assert [excel.enter(f"B{row}", f'=EC5_KMOD({row},"short")') for row in (1, 2, 3)] == [VALUE] * 3
    assert len(set(excel.dll.commands)) == 2
    (message,) = excel.messages
    assert "ended twice" in message


def test_repeated_arguments_reach_python_once_errors_and_spills_too(excel):
    for row in (1, 2, 3):
        assert excel.enter(f"A{row}", CALL) == pytest.approx(210.8, abs=0.05)
        assert excel.enter(f"B{row}", '=KKF_WITHDRAWAL("nope",0.42,90)') == NA
        assert excel.enter(f"C{row}", '=EC5_SPACING(5,"C24",0,FALSE)') == 60
    assert excel.value("C3:H3") == [[60, 25, 75, 50, 25, 25]]
    assert excel.computed() == 3


def test_only_the_omitted_arguments_at_the_end_stay_behind(excel, monkeypatch):
    monkeypatch.setattr(find("KKF_CHECK"), "call", lambda args, _: repr(args))
    assert excel.enter("A1", '=KKF_CHECK("a",,2,Z1,,)') == "['a', None, 2.0, None]"


def test_the_cache_confuses_no_two_calls(excel, monkeypatch):
    monkeypatch.setattr(find("KKF_WITHDRAWAL"), "call", lambda args, _: repr(args[:2]))
    values = [1, "1", True, "TRUE", False, 0, -1, None, "a", "A", "e", "a|e", NA, VALUE, "Error 2042", 5, 1e-300]
    values += [math.nextafter(5, 0), math.nextafter(5, 6), 0.1 + 0.2, 0.3]
    cases = [(value, None) for value in values] + [(None, 1), ("a|s1:b", "c"), ("a", "b|s1:c")]
    excel.put("A1", cases)
    results = [excel.enter(f"C{row}", f"=KKF_WITHDRAWAL(A{row},B{row})") for row in range(1, len(cases) + 1)]
    assert len(set(results)) == len(cases) == excel.computed()
