package roadcast.datasets.internal.covariates;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.CovariateSettings;
import roadcast.datasets.internal.settings.CovariateSettings.Options;
import roadcast.datasets.internal.settings.CovariateSettings.Roles;
import roadcast.datasets.internal.settings.CovariateSettings.Rows;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.settings.HolidaySource;
import roadcast.datasets.internal.settings.MissingMarker;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.settings.SourceSettings;
import roadcast.datasets.internal.settings.SplitSettings;
import roadcast.datasets.internal.support.TimeSpan;

/** Files as users have them, beside ten days of readings every quarter of an hour. */
class CovariateGridTest {
  /** A Monday. Training ends on the 10th, and validation on the 12th. */
  private static final LocalDateTime START = LocalDateTime.of(2024, 3, 4, 0, 0);

  private static final int HOURS = 240;
  private static final List<String> NODES = List.of("north", "south", "0042");

  @TempDir private Path folder;
  private Timeline timeline = Timeline.of(START, Duration.ofMinutes(15));
  private DataSettings data = DataSettings.DEFAULTS;
  private Options options = Options.NONE;
  private Set<String> excluded = Set.of();
  private ReadNotes notes = new ReadNotes();

  @Test
  void hourlyWeatherHoldsFromItsOwnTimeAndIsNeverInterpolated() {
    Covariate rain = past(hourly("time,rain", hour -> START.plusHours(hour) + "," + hour)).get(0);
    assertThat(from(rain, 0, "2024-03-04T07:30", 4)).containsExactly(7, 7, 8, 8);
    assertThat(rain.perNode()).isFalse();
    assertThat(notes.warnings()).isEmpty();
    assertThat(notes.understood()).anyMatch(fact -> fact.contains("a series with a row every 1h"));
  }

  @Test
  void aGapIsBridgedOnceInThePastAndThenMissing() {
    String text =
        hourly(
            "time,rain", hour -> hour >= 9 && hour < 20 ? "" : START.plusHours(hour) + "," + hour);
    assertThat(from(past(text).get(0), 0, "2024-03-04T09:45", 2)).containsExactly(8, Float.NaN);
    assertThat(notes.warnings()).singleElement().asString().contains("'rain'", "2024-03-04T10:00");
    assertThat(from(known(text).get(0), 0, "2024-03-04T08:45", 2)).containsExactly(8, Float.NaN);
  }

  @Test
  void finerRowsAreAveragedWithinTheirStep() {
    timeline = Timeline.of(START, Duration.ofHours(2));
    Covariate rain = past(hourly("time,rain", hour -> START.plusHours(hour) + "," + hour)).get(0);
    assertThat(from(rain, 0, "2024-03-04T02:00", 2)).containsExactly(2.5f, 4.5f);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " 00:00:00"})
  void aDaysValueHoldsAllDayIfKnownAheadAndIsPastOnlyOnceTheDayIsOver(String clock) {
    String text =
        lines("date,rain", 10, day -> START.toLocalDate().plusDays(day) + clock + "," + day);
    assertThat(from(known(text).get(0), 0, "2024-03-05T23:45", 2)).containsExactly(1, 2);
    // The last step of the 5th is read from midnight on.
    assertThat(from(past(text).get(0), 0, "2024-03-05T23:30", 3)).containsExactly(0, 1, 1);
    timeline = Timeline.of(START, Duration.ofDays(1));
    assertThat(from(past(text).get(0), 0, "2024-03-05T00:00", 2)).containsExactly(1, 2);
  }

  @Test
  void aPastValueOfAPeriodIsNotUsedBeforeThatPeriodEnds() {
    List<String> forms =
        List.of(
            hourly(
                "start,end,rain",
                hour -> START.plusHours(hour) + "," + START.plusHours(hour + 1L) + "," + hour),
            hourly("interval_start,rain", hour -> START.plusHours(hour) + "," + hour),
            hourly(
                "date,time,rain",
                hour -> day(hour) + "," + hour % 24 + ":00-" + (hour % 24 + 1) + ":00," + hour),
            hourly("date,hour,rain", hour -> day(hour) + "," + (hour % 24 + 1) + "," + hour));
    for (String text : forms) {
      float[] past = from(past(text).get(0), 0, "2024-03-04T08:30", 3);
      assertThat(List.of(past[0], past[2])).as(text.substring(0, 50)).containsExactly(7f, 8f);
      assertThat(from(known(text).get(0), 0, "2024-03-04T07:45", 2)).containsExactly(7, 8);
    }
  }

  @Test
  void aDelayHoldsPastValuesBack() {
    options =
        new Options(
            Options.NONE.columns(), null, null, null, null, null, null, null, null, span("30m"));
    Covariate rain = past(hourly("time,rain", hour -> START.plusHours(hour) + "," + hour)).get(0);
    assertThat(from(rain, 0, "2024-03-04T08:00", 2)).containsExactly(7, 8);
  }

  @Test
  void timesInUtcAreConvertedToTheRoadsZoneOrElseDoubted() {
    String text = hourly("time,rain", hour -> START.plusHours(hour) + "Z," + hour);
    past(text);
    assertThat(notes.warnings()).singleElement().asString().contains("UTC", "data.timezone");
    data = data.with(draft -> draft.timezone = ZoneId.of("Europe/Berlin"));
    assertThat(from(past(text).get(0), 0, "2024-03-04T08:45", 2)).containsExactly(7, 8);
    String plain = text.replace("Z", "");
    assertThat(from(past(plain).get(0), 0, "2024-03-04T08:45", 2)).containsExactly(8, 9);
    assertThat(notes.warnings())
        .singleElement()
        .asString()
        .contains("covariates.past_options.source_timezone");
    options =
        new Options(
            Options.NONE.columns(),
            null,
            null,
            null,
            null,
            null,
            ZoneId.of("UTC"),
            null,
            null,
            null);
    assertThat(from(past(plain).get(0), 0, "2024-03-04T08:45", 2)).containsExactly(7, 8);
  }

  @Test
  void rowsOfNodesThatTheReadingsLeaveOutGoWithoutAWord() {
    excluded = Set.of("north", "south");
    Covariate own =
        known(hourly("time,north,south,0042", hour -> START.plusHours(hour) + ",1,2," + hour))
            .get(0);
    assertThat(from(own, 0, "2024-03-04T03:00", 1)).containsExactly(3);
    assertThat(notes.warnings()).isEmpty();
  }

  @Test
  void aWeatherServicesExportIsOfTheWholeNetwork() {
    options =
        new Options(
            Options.NONE.columns(),
            null,
            null,
            List.of(new MissingMarker.Numeric(-999)),
            null,
            null,
            null,
            null,
            null,
            null);
    List<Covariate> found =
        past(
            hourly(
                "Hourly values\nstation;Datum;Uhrzeit;Temperatur;eor",
                hour ->
                    String.format(
                        "1766;%02d.03.2024;%02d:00;%s;eor",
                        4 + hour / 24, hour % 24, hour == 9 ? "-999" : hour + ",5")));
    assertThat(found).extracting(Covariate::name).containsExactly("Temperatur");
    assertThat(from(found.get(0), 2, "2024-03-04T09:45", 2)).containsExactly(8.5f, 10.5f);
  }

  @Test
  void weekendRowsReachMondayAndNeverFriday() {
    timeline = Timeline.of(START, Duration.ofMinutes(15), Timeline.Days.WEEKDAYS);
    String text =
        hourly("time,rain", hour -> hour == 168 ? "" : START.plusHours(hour) + "," + hour);
    assertThat(from(past(text).get(0), 0, "2024-03-08T23:45", 2)).containsExactly(119, 167);
    Covariate event = known("time,match\n2024-03-08T12:00,1\n2024-03-09T15:00,1\n").get(0);
    assertThat(from(event, 0, "2024-03-08T23:45", 2)).containsExactly(0, 0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "start,end,node,lanes\n2024-03-05 22:00,2024-03-06 05:00,south,2",
        "id;valid_from;valid_to;sensor_id;lanes\n7;05.03.2024 22:00;06.03.2024 05:00;South;2",
        "date,start_time,end_time,road,lanes\n2024-03-05,22:00,05:00,south,2",
        "lanes,where,startDate,startTime,endDate,endTime\n2,south,2024-03-05,22:00,2024-03-06,05:00"
      })
  void roadworksLastUntilTheirEndAndOnlyAtTheirNode(String text) {
    Covariate lanes = known(text).get(0);
    assertThat(lanes.name()).isEqualTo("lanes");
    assertThat(from(lanes, 1, "2024-03-05T21:45", 2)).containsExactly(0, 2);
    assertThat(from(lanes, 1, "2024-03-06T04:45", 2)).containsExactly(2, 0);
    assertThat(lanes.series(0, timeline, 0, 960)).containsOnly(0);
    assertThat(notes.warnings()).isEmpty();
  }

  @Test
  void anEndMayBeADayOrOpenAndARowWithoutANodeIsOfAll() {
    Covariate any =
        known(
                "from,until,node\n2024-03-05,2024-03-06,42.0\n2024-03-09,,\n2024-03-04,2024-03-04,west\n")
            .get(0);
    assertThat(from(any, 2, "2024-03-06T23:45", 2)).containsExactly(1, 0);
    assertThat(from(any, 0, "2024-03-08T23:45", 2)).containsExactly(0, 1);
    assertThat(from(any, 1, "2024-03-13T23:45", 1)).containsExactly(1);
    assertThat(notes.warnings()).singleElement().asString().contains("unknown node", "'west'");
  }

  @Test
  void rowsOnlyWhereSomethingHappensLeaveZerosBetween() {
    Covariate hours =
        known("time,concert\n2024-03-05T19:00,1\n2024-03-05T20:00,1\n2024-03-08T19:00,1\n").get(0);
    assertThat(from(hours, 0, "2024-03-05T20:45", 2)).containsExactly(1, 0);
    Covariate days = known("date\n2024-03-05\n2024-03-08\n").get(0);
    assertThat(from(days, 0, "2024-03-05T23:45", 2)).containsExactly(1, 0);
    assertThat(notes.warnings()).isEmpty();
  }

  @Test
  void rowsThatCouldBeEventsOrChangesNameTheSettingThatDecides() {
    String text = "time,limit\n2024-03-04T00:00,80\n2024-03-05T09:00,50\n2024-03-08T10:00,80\n";
    assertThat(from(known(text).get(0), 0, "2024-03-05T09:00", 2)).containsExactly(50, 0);
    assertThat(notes.warnings())
        .singleElement()
        .asString()
        .contains("events", "covariates.known_options.rows");
    options =
        new Options(
            Options.NONE.columns(), null, null, null, null, null, null, Rows.CHANGES, null, null);
    assertThat(from(known(text).get(0), 0, "2024-03-08T09:45", 2)).containsExactly(50, 80);
    assertThat(notes.warnings()).isEmpty();
  }

  @Test
  void aSwitchThatGoesOnAndOffHolds() {
    Covariate closed =
        known("time,closed\n2024-03-04T00:00,no\n2024-03-05T09:00,yes\n2024-03-08T10:00,no\n")
            .get(0);
    assertThat(from(closed, 0, "2024-03-08T09:45", 2)).containsExactly(1, 0);
  }

  @Test
  void labelsAreThoseOfTheTrainingPartInAnyCase() {
    List<String> skies = List.of("Clear", "clear", "Rain", "");
    List<Covariate> found =
        known(
            hourly(
                "time,sky,storm",
                hour ->
                    START.plusHours(hour)
                        + ","
                        + (hour == 200 ? "Snow" : skies.get(hour % 4))
                        + ","
                        + (hour == 1 ? "1" : "")));
    assertThat(found).extracting(Covariate::name).containsExactly("sky=clear", "sky=rain", "storm");
    assertThat(from(found.get(0), 0, "2024-03-04T01:45", 2)).containsExactly(1, 0);
    assertThat(from(found.get(1), 0, "2024-03-04T02:45", 2)).containsExactly(1, 0);
    assertThat(from(found.get(2), 0, "2024-03-04T01:45", 2)).containsExactly(1, 0);
    assertThat(from(found.get(0), 0, "2024-03-12T08:00", 1)).containsExactly(0);
    assertThat(notes.warnings()).singleElement().asString().contains("'snow'", "training period");
  }

  @Test
  void northIsNoNo() {
    assertThat(
            past(
                hourly("time,wind", hour -> START.plusHours(hour) + (hour % 3 == 0 ? ",S" : ",N"))))
        .extracting(Covariate::name)
        .containsExactly("wind=n", "wind=s");
  }

  @Test
  void codesAreLabelsWhereTheOptionsSaySo() {
    options =
        new Options(
            Options.NONE.columns(),
            null,
            List.of("Code"),
            null,
            null,
            null,
            null,
            null,
            null,
            null);
    assertThat(
            past(
                hourly(
                    "time,code",
                    hour -> START.plusHours(hour) + "," + (hour % 3 == 0 ? "61.0" : "3"))))
        .extracting(Covariate::name)
        .containsExactly("code=3", "code=61");
  }

  @Test
  void longAndWideTablesAndSeveralFilesGiveTheSameContent() throws IOException {
    CovariateGrid wide =
        load(
            null,
            write(
                hourly(
                    "time,south,north", hour -> START.plusHours(hour) + "," + hour + "," + -hour)),
            null);
    assertThat(from(wide.covariates().known().get(0), 0, "2024-03-04T03:00", 1))
        .containsExactly(-3);
    assertThat(from(wide.covariates().known().get(0), 2, "2024-03-04T03:00", 1))
        .containsExactly(Float.NaN);
    Path parts = Files.createDirectory(folder.resolve("parts"));
    Files.writeString(
        parts.resolve("a.csv"),
        hourly("node,time,value", hour -> "north," + START.plusHours(hour) + "," + -hour));
    Files.writeString(
        parts.resolve("b.tsv"),
        hourly("time\tvalue\tnode", hour -> START.plusHours(hour) + "\t" + hour + "\tsouth"));
    assertThat(load(null, parts, null).identity())
        .isEqualTo(wide.identity())
        .containsKey("covariates.known");
  }

  @Test
  void aTableFromAnotherPeriodHasNoEffectAndSaysSo() {
    assertThat(known("time,concert\n2019-03-05T19:00,1\n")).isEmpty();
    assertThat(notes.warnings())
        .singleElement()
        .asString()
        .contains("covariates.known has no effect");
    assertThat(known("start,end,kind\n")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          time,rain~2024-03-04 01:00,1~2024-03-04 02:00,T~2024-03-04 03:00,0 | line 3, column 2 | covariates.known_options.missing
          time,fair~03/04/2024 10:00,1~03/05/2024 11:00,1 | line 2 | covariates.known_options.dates
          time,node,works~2024-03-05,west,1~2024-03-06,east,1 | 'west', 'east' | covariates.known_options.columns.node
          start,end~2024-03-06 10:00,2024-03-05 10:00 | ends before | covariates.known_options.columns.end
          rain,wind~1,2~3,4 | dates or times | Give each row its time
          """)
  void whatCannotBeReadIsRefusedWithItsRemedy(String text, String problem, String remedy) {
    assertThatThrownBy(() -> known(text.replace('~', '\n')))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(problem, remedy);
  }

  @Test
  void aColumnOfPlacesThatAreNoNodesCanBeACategory() {
    options =
        new Options(
            new Roles(null, null, null, "none"),
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            span("3h"),
            null);
    List<Covariate> found = known("time,location\n2024-03-05T19:00,Arena\n2024-03-08T15:00,Park\n");
    assertThat(found)
        .extracting(Covariate::name)
        .containsExactly("location=arena", "location=park", "any event");
    assertThat(from(found.get(0), 0, "2024-03-05T21:45", 2)).containsExactly(1, 0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2024-03-05\n2024-03-06\n2024-12-25\n",
        "date\r\n2024-03-05\r\n2024-03-06\r\n\r\n2024-12-25",
        "# Days off\n2024-03-05\n2024-03-06\n2024-12-25\n",
        "Feiertag;Datum\nEins;05.03.2024\nZwei;06.03.2024\nDrei;25.12.2024\n",
        "3/5/2024,First Day\n3/6/2024,Second Day\n12/25/2024,Christmas\n",
        "date,name,fixed\n2024-03-05,One,false\n2024-03-06,Two,true\n2024-12-25,Three,true\n",
        "name,start,end\nBreak,2024-03-05,2024-03-06\nChristmas,2024-12-25,\n",
        "date,is_holiday\n2024-03-05,1\n2024-03-06,1\n2024-03-07,0\n2024-12-25,1\n",
        "date\n20240305\n20240306\n20241225\n",
        "5 March 2024\n6 March 2024\n25 December 2024\n"
      })
  void aFileOfHolidaysIsReadInItsUsualForms(String text) {
    assertThat(load(new HolidaySource.Listed(write(text)), null, null).plan().dates())
        .containsExactly("2024-03-05", "2024-03-06", "2024-12-25");
    assertThat(notes.warnings()).isEmpty();
  }

  @Test
  void aCalendarGivesOnlyTheDaysThatItMarks() {
    String text =
        lines(
            "date,weekday,name",
            10,
            day -> START.toLocalDate().plusDays(day) + ",any," + (day == 2 ? "Fair" : "None"));
    assertThat(load(new HolidaySource.Listed(write(text)), null, null).plan().dates())
        .containsExactly("2024-03-06");
  }

  @Test
  void aListThatMissesTheDataIsToldOf() {
    load(new HolidaySource.Listed(write("2023-12-25\n")), null, null);
    assertThat(notes.warnings())
        .hasSize(2)
        .anyMatch(warning -> warning.contains("no date in 2024"));
  }

  @ParameterizedTest
  @CsvSource({
    "de-nw, 2024-05-30, true",
    "DE, 2024-05-30, false",
    "de_NW, 2031-04-11, true",
    "DE-NW, 2024-05-29, false",
    "US, 2021-12-31, true",
    "US-CA, 2012-05-28, true",
    "GB-SCT, 2024-01-02, true",
    "dk, 2014-04-17, true"
  })
  void aRegionHasItsOwnHolidaysInAnyYear(String code, LocalDate day, boolean holiday) {
    assertThat(load(new HolidaySource.Region(code), null, null).covariates().isHoliday(day))
        .isEqualTo(holiday);
  }

  @ParameterizedTest
  @CsvSource({
    "DE-NRW, Did you mean DE-NW",
    "UK, Did you mean GB",
    "Germany, Did you mean DE",
    "DE-XX, DE-BY",
    "DE-, DE-BY",
    "ZZ, FR"
  })
  void anUnknownRegionIsRefusedWithSuggestions(String code, String remedy) {
    assertThatThrownBy(() -> load(new HolidaySource.Region(code), null, null))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("covariates.holidays", remedy);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# Days off\n2024-03-05  # one\n\n2024-03-06 Saint's day, observed\n2024-03-08: Last",
        "2024-03-05, 2024-03-06, 2024-03-08\n",
        "20240305\r\n20240306\r\n20240308\r\n",
        "2024-03-05 to 2024-03-06 Carnival\n2024-03-08",
        """
        BEGIN:VCALENDAR
        BEGIN:VTIMEZONE
        DTSTART:19700329T020000
        RRULE:FREQ=YEARLY
        END:VTIMEZONE
        BEGIN:VEVENT
        DTEND;VALUE=DATE:20240307
        DTSTART;VALUE=DATE:20240305
        END:VEVENT
        BEGIN:VEVENT
        DTSTART;VALUE=DATE:20240308
        END:VEVENT
        END:VCALENDAR
        """
      })
  void holidaysNeedNoTable(String text) {
    assertThat(holidays(text)).containsExactly("2024-03-05", "2024-03-06", "2024-03-08");
  }

  @ParameterizedTest
  @CsvSource({"day_type, Public holiday, workday", "holiday, Holiday, No Holiday"})
  void aCalendarMayCallItsHolidaysSo(String column, String yes, String no) {
    assertThat(holidays(lines("date," + column, 60, i -> day(24 * i) + "," + (i == 1 ? yes : no))))
        .containsExactly("2024-03-05");
  }

  @Test
  void aCalendarThatMarksTheWorkdaysIsRefused() {
    String text = lines("date,workday", 60, i -> day(24 * i) + "," + (i % 7 < 5 ? 1 : 0));
    assertThatThrownBy(() -> holidays(text)).hasMessageContaining("a holiday of most days");
  }

  @Test
  void aSecondColumnOfDatesWithoutAHeaderIsNotPassedOverInSilence() {
    assertThat(holidays("2024-03-05,2024-03-06\n")).containsExactly("2024-03-05");
    assertThat(notes.warnings()).singleElement().asString().contains("start,end");
  }

  @Test
  void anEventMayListItsNodesOrNameAll() {
    Covariate any =
        known(
                """
                start,end,nodes
                2024-03-05 08:00,2024-03-05 08:15,north; 42
                2024-03-05 08:15,2024-03-05 08:30,all
                """)
            .get(0);
    assertThat(from(any, 1, "2024-03-05T08:00", 3)).containsExactly(0, 1, 0);
    assertThat(from(any, 2, "2024-03-05T08:00", 3)).containsExactly(1, 1, 0);
    assertThat(notes.warnings()).isEmpty();
  }

  @Test
  void ninesFarFromTheMeasurementsAreNamed() {
    past(
        hourly(
            "time,rain,humidity",
            hour ->
                START.plusHours(hour)
                    + ","
                    + (hour == 9 ? -999 : hour % 5)
                    + ","
                    + (60 + hour % 40)));
    assertThat(notes.warnings()).singleElement().asString().contains("'rain'", "missing=[-999]");
  }

  private List<String> holidays(String text) {
    return requireNonNull(load(new HolidaySource.Listed(write(text)), null, null).plan().dates());
  }

  private List<Covariate> known(String text) {
    return load(null, write(text), null).covariates().known();
  }

  private List<Covariate> past(String text) {
    return load(null, null, write(text)).covariates().past();
  }

  private CovariateGrid load(
      @Nullable HolidaySource holidays, @Nullable Path known, @Nullable Path past) {
    notes = new ReadNotes();
    int steps = (int) timeline.ceiling(START.plusDays(10));
    Readings readings = Readings.of(timeline, NODES, new float[steps][NODES.size()]);
    return CovariateGrid.load(
        new CovariateSettings(holidays, known, past, options, options),
        new Dataset(readings, null, List.of(), Quantity.OTHER, false)
            .withSource(SourceSettings.of(data))
            .without(excluded),
        SplitSettings.DEFAULTS.cut(timeline, steps),
        notes);
  }

  private float[] from(Covariate covariate, int node, String time, int steps) {
    int first = (int) timeline.step(LocalDateTime.parse(time)).orElseThrow();
    return covariate.series(node, timeline, first, first + steps);
  }

  private static TimeSpan span(String text) {
    return TimeSpan.parse(text).orElseThrow();
  }

  private static LocalDate day(int hour) {
    return START.plusHours(hour).toLocalDate();
  }

  private static String hourly(String header, IntFunction<String> row) {
    return lines(header, HOURS, row);
  }

  private static String lines(String header, int count, IntFunction<String> row) {
    return IntStream.range(0, count)
        .mapToObj(row)
        .collect(Collectors.joining("\n", header + "\n", "\n"));
  }

  private Path write(String text) {
    try {
      return Files.writeString(folder.resolve("table.csv"), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
