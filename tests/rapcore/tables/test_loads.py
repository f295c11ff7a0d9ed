"""Series of loads in the forms in which grid operators export them."""

from datetime import datetime, timedelta

import pytest

from rapcore import InputError
from tests.rapcore.samples import imported

UNITS = "Unit,Capacity (MW),FOR\nG,100,0.05"


@pytest.fixture
def read(write):
    def read_loads(*lines):
        done = imported(write(UNITS), write("\n".join(lines), "loads.csv"))
        return {row.level: row.weight for row in done.project.system.demand}, " ".join(done.accounts[1].warnings)

    return read_loads


def times(count, minutes=60, start=datetime(2025, 1, 12)):
    return [start + timedelta(minutes=minutes * step) for step in range(count)]


def load(time):
    return 150 if 6 <= time.hour < 12 else 80


STAMPS = {
    "Time": "{t:%Y-%m-%d %H:%M}",
    "utc_timestamp": "{t:%Y-%m-%dT%H:%M:%S}+01:00",
    "SETTLEMENTDATE": "{t:%m/%d/%Y %I:%M %p}",
    "Datum,Uhrzeit": "{t:%d.%m.%Y},{t:%H:%M}",
    "Day,Clock": "{t:%d-%b-%y},{t:%H:%M:%S}",
    "Year,Month,Day,Hour,Minute": "{t.year},{t.month},{t.day},{t.hour},{t.minute}",
    "MTU": "{t:%d.%m.%Y %H:%M} - {end:%d.%m.%Y %H:%M}",
    "Date,From,To": "{t:%Y/%m/%d},{t:%H:%M},{end:%H:%M}",
    "Interval ending": "{end:%Y-%m-%d %H:%M}",
    "Date,Period": "{t:%Y%m%d},{period}",
    "Time (h)": "{running}",
}


@pytest.mark.parametrize("heading", STAMPS)
def test_a_day_of_hours_weighs_as_much_as_a_day_of_quarters(read, heading):
    steps = [(t, 60) for t in times(24)] + [(t, 15) for t in times(96, 15, datetime(2025, 1, 13))]
    rows = (
        STAMPS[heading].format(
            t=t,
            end=t + timedelta(minutes=minutes),
            period=(60 * t.hour + t.minute) // minutes + 1,
            running=(t - steps[0][0]) / timedelta(hours=1),
        )
        + f",{load(t) + t.day}"
        for t, minutes in steps
    )
    assert read(f"{heading},Load (MW)", *rows) == ({162: 6, 92: 18, 163: 6, 93: 18}, "")


def test_rounded_serial_dates_are_equal_steps(read):
    rows = (f"{45000 + step / 24:.4f},{load(time)}" for step, time in enumerate(times(48)))
    assert read("Time,Load （MW）", *rows) == ({150: 12, 80: 36}, "")


def test_the_order_of_the_rows_does_not_matter(read):
    rows = [f"{t},{load(t)}" for t in times(12) + times(24, 30, datetime(2025, 1, 12, 12))]
    assert read("Time,Load", *rows[::-2], *rows[::2]) == ({150: 6, 80: 18}, "")


@pytest.mark.parametrize("minutes", [60, 15])
def test_daylight_saving_is_neither_a_long_step_nor_a_lost_one(read, minutes):
    steps = 60 // minutes
    spring = [t for t in times(24 * steps, minutes, datetime(2025, 3, 30)) if t.hour != 2]
    assert read("Time,Load", *(f"{t},{load(t)}" for t in spring)) == ({150: 6 * steps, 80: 17 * steps}, "")
    day = times(24 * steps, minutes, datetime(2025, 10, 26))
    autumn = day[: 3 * steps] + day[2 * steps :]
    assert read("Time,Load", *(f"{t},{load(t)}" for t in autumn)) == ({150: 6 * steps, 80: 19 * steps}, "")


def test_a_period_across_the_change_of_the_clocks(read):
    rows = (f"30.03.2025 0{start}:00 - 30.03.2025 0{end}:00,{start}" for start, end in ("01", "13", "34"))
    assert read("Time,Load", *rows)[0] == {0: 1, 1: 1, 3: 1}


def test_missing_rows_are_a_gap_and_irregular_stamps_are_lengths(read):
    curve, warning = read("Time,Load", *(f"{t},{load(t)}" for t in times(24) if not 12 <= t.hour < 17))
    assert (curve, "a gap next to row 13" in warning) == ({150: 6, 80: 13}, True)
    curve, warning = read("Time,Load", "00:00,50", "06:00,100", "08:00,150", "17:00,120", "22:00,50")
    assert (curve, "no rhythm" in warning) == ({150: 9, 120: 5, 100: 2, 50: 8}, True)
    assert read("Hours,Load", "0-6,50", "6-22,150", "22-24,50")[0] == {150: 16, 50: 8}


def test_a_few_missing_loads_get_a_note_and_many_a_warning(read, write):
    gaps = ["", "N/A", "#N/A", "-9999", "n/e"]
    rows = [f"{t},{gaps[n] if n < 5 else 80}" for n, t in enumerate(times(120))]
    done = imported(write("\n".join(["Time,Load", *rows])))
    assert (done.warnings, done.project.system.demand[0].weight) == ([], 115)
    assert "Left out: 5 of 120 steps with no load, the first in row 2" in done.notes[0]
    assert "5 of 24 steps" in read("Time,Load", *rows[:24])[1]
    with pytest.raises(InputError, match="5 of the 6 loads are missing"):
        read("Time,Load", *rows[:6])


@pytest.mark.parametrize(
    ("headings", "cells", "warning"),
    [
        ("Forecast,Actual", "90,{}", ""),
        (
            "Load forecast (MW),Load (MW),Price (€/MWh),Temperature",
            "90,{},33,-4",
            "Left out: “Price (€/MWh)”, “Temperature”.",
        ),
        ("DE_load_actual,DE_load_forecast,DE_solar_actual", "{},90,3", "Left out: “DE_solar_actual”."),
        ("COAST,EAST,SYSTEM", "{rest},30,{}", ""),
        ("North (MW),South (GW)", "{rest},0.03", "the sum of “North (MW)”, “South (GW)”"),
        ("1,2", "{rest},30", "the sum of “1”, “2”"),
        ("Load forecast", "{}", "is a forecast"),
        ("TSD,WALES_DEMAND", "200,{}", "Left out: “TSD”"),
    ],
)
def test_the_load_among_other_columns(read, headings, cells, warning):
    curve, warnings = read(f"Time,{headings}", *(f"{t},{cells.format(load(t), rest=load(t) - 30)}" for t in times(24)))
    assert curve == {150: 6, 80: 18}
    assert warning in warnings if warning else not warnings


def test_loads_side_by_side_that_are_no_plain_zones_get_a_question(read):
    with pytest.raises(InputError, match=r"Which is the load: column B \(“Market demand”\), column C"):
        read("Time,Market demand,Provincial demand", *(f"{t},90,80" for t in times(3)))


def test_zones_below_each_other_are_added_up(read):
    rows = (f"{t},{zone},{level}" for t in times(24) for zone, level in (("Hill", load(t) - 30), ("Dale", 30)))
    curve, warning = read("Time Stamp,Name,Load", *rows)
    assert (curve, "sum over the 2 names" in warning) == ({150: 6, 80: 18}, True)
    rows = (f"{t},{kind},80" for t in times(3) for kind in ("Old", "New"))
    assert "repeat the time of another" in read("Time,Type,Load", *rows)[1]


@pytest.mark.parametrize(
    ("heading", "shares"),
    [
        ("Series", {"Forecast": 0.9, "Metered": 1}),
        ("Area", {"Hill": 0.5, "Total": 1}),
        ("Zone", {"Hill": 0.7, "GRID": 1, "Dale": 0.3}),
    ],
)
def test_rows_that_hold_the_whole_load_are_not_added_to_the_others(read, heading, shares):
    rows = (f"{t},{name},{load(t) * share:g}" for t in times(24) for name, share in shares.items())
    assert read(f"Time,{heading},Load", *rows) == ({150: 6, 80: 18}, "")


def test_a_grid_with_a_row_for_each_zone(read):
    hours, day = ",".join(map(str, range(1, 25))), ",".join(str(load(t) // 2) for t in times(24))
    rows = [f"2025-01-0{date},{zone},{day}" for date in (1, 2) for zone in ("Hill", "Dale")]
    curve, warning = read(f"Date,Zone,{hours}", *rows)
    assert (curve, "sum over the 2 names" in warning) == ({150: 12, 80: 36}, True)
    assert "the same date" in read(f"Date,Code,{hours}", *rows)[1]


@pytest.mark.parametrize("title", [lambda t: f"{t:%I %p}", lambda t: f"{t.hour}-{t.hour + 1}", "HE{:%H}00".format])
def test_other_ways_to_head_the_hours_of_a_grid(read, title):
    header, day = (",".join(map(str, map(text, times(24)))) for text in (title, load))
    assert read(f"Day,{header}", f"Mon,{day}") == ({150: 6, 80: 18}, "")


@pytest.mark.parametrize("stamp", ["{:%Y%m%d%H%M}".format, lambda t: 1736640000 + 60 * (60 * t.hour + t.minute)])
def test_a_few_uneven_stamps_that_are_all_digits(read, stamp):
    steps = [*times(3), *times(6, 30, datetime(2025, 1, 12, 3))]
    curve, _ = read("Stamp,Load", *(f"{stamp(t)},{150 if t.hour < 3 else 80}" for t in steps))
    assert curve[150] == curve[80]


def test_the_unit_of_the_load_in_a_title(read):
    curve, warning = read("Site load in kW", "Time,Load", *(f"{t},80000" for t in times(3)))
    assert (curve, "the kW of the title" in warning) == ({80: 3}, True)


def test_day_ahead_beside_real_time(read):
    assert read("Time,DA_Demand,RT_Demand", *(f"{t},70,80" for t in times(3))) == ({80: 3}, "")


@pytest.mark.parametrize("title", ["{}", "HE{:02}", "Hour {}", "{:02}:00"])
def test_a_grid_of_days_and_hours(read, title):
    header = ",".join(["Date", *(title.format(hour) for hour in range(1, 25)), "Total"])
    day = ",".join(str(load(t)) for t in times(24))
    assert read(header, f"2025-01-01,{day},2340", f"2025-01-02,{day},2340") == ({150: 12, 80: 36}, "")


def test_a_grid_with_a_column_for_each_year(read):
    assert read("Hour,2023,2024", *(f"{t.hour},{load(t)},70" for t in times(24)))[0] == {150: 6, 80: 18, 70: 24}


def test_too_many_distinct_loads_are_rounded_up(read):
    loads = [50 + step * 0.0137 for step in range(10_500)]
    curve, warning = read("Load", *(f"{each:.4f}" for each in loads))
    assert "rounded up to a multiple of 0.1" in warning
    for size in (100, 150.5):
        assert sum(weight for level, weight in curve.items() if level > size) == sum(each > size for each in loads)


def test_a_long_column_of_thousands_in_a_file_parted_by_commas(read):
    curve, warning = read("Time,Load", *(f'{t},"1,{load(t):03}"' for t in times(24)))
    assert (curve, "parting thousands" in warning) == ({1150: 6, 1080: 18}, True)


def test_other_units_of_the_load(read):
    assert read("Load (GW),Hours", "0.15,10")[0] == {150: 10}
    assert read("Time,Load [MWh]", *(f"{t},20" for t in times(4, 15)))[0] == {80: 4}
    with pytest.raises(InputError, match="demand is in MWh"):
        read("Load [MWh]", "20", "30")


def test_a_load_duration_curve(read):
    assert read("Load,Hours exceeded", "60,8760", "180,100", "120,4000")[0] == {180: 100, 120: 3900, 60: 4760}
    assert "may be cumulative" in read("Load,Hours", "180,10", "120,40", "60,100")[1]


def test_a_summary_is_no_load_but_a_named_level_is(read):
    hours = (f"{t.hour + 1},{load(t)}" for t in times(24))
    assert read("Hour,Load", *hours, "Daily total,2340", "Peak,150") == ({150: 6, 80: 18}, "")
    levels = read("Case,Load,Hours", "Maximum,150,760", "Average,80,5000", "Minimum,40,3000")
    assert levels == ({150: 760, 80: 5000, 40: 3000}, "")


@pytest.mark.parametrize(
    "stamp",
    ["01.{:02}.2023", "2023-{:02}-01", "2023-{:02}", "{:02}/2023", "{}", lambda n: f"{datetime(2023, n, 1):%B}"],
)
def test_each_month_has_its_own_length(read, stamp):
    days = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30]  # the last is shorter than the one before
    name = stamp if callable(stamp) else stamp.format
    rows = (f"{name(n)},{24 * length * (150 if n in (2, 11) else 80)}" for n, length in enumerate(days, 1))
    assert read("Month,Load (MWh)", *rows) == ({150: 24 * 58, 80: 24 * 276}, "")


def test_months_across_and_typical_days_of_months(read):
    assert read("Jan,Feb,Mar", "150,80,80") == ({150: 744, 80: 1416}, "")
    assert read("Month,Hour,Load", "1,1,150", "1,2,80", "2,1,80", "2,2,80") == ({150: 372, 80: 1044}, "")
    with pytest.raises(InputError, match="demand is in %"):
        read(f"Month,{','.join(map(str, range(1, 13)))}", "Load as % of peak" + ",90" * 12)


def test_dates_that_are_months_or_days(read):
    curve, warning = read("Date,Load", "01/01/2024,150", "02/01/2024,80", "03/01/2024,80")
    assert (curve, "months or days" in warning) == ({150: 1, 80: 2}, True)


@pytest.mark.parametrize("heading", ["weighting", "Days represented", "Number of days"])
def test_typical_days_weigh_as_they_say(read, heading):
    rows = (f"{t},{days},{level}" for t, days, level in zip(times(3), (5, 5, 360), (150, 120, 80), strict=True))
    assert read(f"snapshot,{heading},Load", *rows) == ({150: 5, 120: 5, 80: 360}, "")


def test_a_load_below_zero_is_met(read):
    rows = [f"{t},{level}" for t, level in zip(times(3), (80, -20, -5), strict=True)]
    assert read("Time,Net load", *rows) == ({80: 1, 0: 2}, "")
    assert "below zero" in read("Time,Load", *rows)[1]


def test_an_offset_is_no_period(read):
    assert read("Time,Load", *(f"{t:%Y-%m-%d %H:%M}-05:00,{load(t)}" for t in times(24))) == ({150: 6, 80: 18}, "")


def test_months_as_a_spreadsheets_day_numbers(read):
    assert read("Date,Load", "44927,150", "44958,80", "44986,80") == ({150: 744, 80: 1416}, "")
