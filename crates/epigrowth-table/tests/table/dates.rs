use epigrowth_table::date::{DateOrder, Pair, Stamp, civil};

#[test]
fn each_way_to_write_a_date_gives_that_day() {
    let days = |text| {
        [DateOrder::DayFirst, DateOrder::MonthFirst]
            .map(|order| Stamp::parse(text, Pair::Week)?.days(order))
    };
    let monday = 18_323.0;
    let sure = [
        "2020-03-02",
        "2020/3/2",
        "20200302",
        "2020年3月2日",
        "2 March 2020",
        "Mon, Mar 2nd, 2020",
        "02-Mar-20",
        "02MAR2020",
        "2. März 2020",
        "2 de marzo de 2020",
        "2020-W10",
        "2020W10",
        "2020-W10-1",
        "2020-03-02 to 2020-03-08",
        "2020-03-02/2020-03-08",
        "2 Mar 2020 - 8 Mar 2020",
        "KW 10/2020",
        "2020-10",
        "2020-03-02T00:00:00.000Z",
        "2020-03-02 12:00 AM",
    ];
    for text in sure {
        assert_eq!(days(text), [Some(monday); 2], "{text}");
    }
    for text in ["2020-03-02T18:00:00+01:00", "March 2, 2020 at 6:00 p.m."] {
        assert_eq!(days(text), [Some(monday + 0.75); 2], "{text}");
    }
    assert_eq!(days("2/3/20"), [Some(monday), Some(monday - 28.0)]);
    assert_eq!(days("X3.13.20"), [None, Some(monday + 11.0)]);
    for text in [
        "",
        "12",
        "1.5",
        "2020.5",
        "2021-02-29",
        "13/13/2020",
        "2021-W53",
        "2-Mar",
        "Total",
        "2020-03-02 25:00",
        "1:é",
        ":",
    ] {
        assert_eq!(days(text), [None; 2], "{text}");
    }
}

#[test]
fn the_weeks_of_the_cdc_start_on_sunday_and_have_their_own_long_years() {
    let start = |year, week| Pair::MmwrWeek.stamp(year, week)?.days(DateOrder::DayFirst);
    let day = |year, month, day| Stamp::of(civil(year, month, day)?).days(DateOrder::DayFirst);
    assert_eq!([start(2014, 53), start(2015, 1)], [day(2014, 12, 28), day(2015, 1, 4)]);
    assert_eq!([start(2020, 1), start(2015, 53), start(2015, 0)], [day(2019, 12, 29), None, None]);
}
