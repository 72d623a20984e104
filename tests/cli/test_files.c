/* The formats, --carry, --raw-text, --answer-all and times, through the command. */
#include "cli/command.h"
#include "numbers/numbers.h"
#include "numbers/times.h"

#include <string.h>
#include <time.h>

static void assert_writes(const char *arguments, const char *input, int code, const char *out) {
    const outcome *run = run_command(arguments, input);
    assert_exit(run, code);
    assert_string_equal(run->out, out);
}

#define COLLECTION "{\"type\":\"FeatureCollection\",\"features\":["

static void each_format(void **state) {
    (void)state;
    static const char points[] = "\"a,b\",1,2\n\"c\td\",5,6\n";
    assert_writes("cover --radius 1 --format tsv", points, 0,
                  "id\tball\tx\ty\na,b\t1\t1\t2\n\"c\td\"\t2\t5\t6\n");
    assert_writes("cover --radius 1 --final --format json", points, 0,
                  "[\n{\"ball\":1,\"x\":1,\"y\":2,\"count\":1},\n"
                  "{\"ball\":2,\"x\":5,\"y\":6,\"count\":1}\n]\n");
    assert_writes("pack --square 1 --format geojson", "add a 0.5\nadd b 0.5\n", 3,
                  COLLECTION
                  "\n{\"type\":\"Feature\",\"properties\":{\"event\":\"add\",\"id\":\"a\","
                  "\"r\":0.5},\"geometry\":{\"type\":\"Point\",\"coordinates\":[0.5,0.5]}},\n"
                  "{\"type\":\"Feature\",\"properties\":{\"event\":\"reject\",\"id\":\"b\","
                  "\"r\":0.5},\"geometry\":null}\n]}\n");
    assert_writes("spread --format geojson", "", 0, COLLECTION "]}\n");
    assert_writes("cover --radius 1 --format json", "1\nx\n", 1,
                  "[\n{\"id\":\"1\",\"ball\":1,\"x\":1}\n]\n");
    assert_refused(run_command("intervals --format geojson", "0,1\n"), 2, "needs two coordinates");
    assert_refused(run_command("cover --radius 1 --format geojson", "0,1,2\n"), 2, "needs two");
}

static void endings_choose_formats_that_read_back(void **state) {
    (void)state;
    static const char events[] = "add,=a,0.3\nadd,b,0.4\nremove,b\nadd,#c ,0.1\nadd,d,-1\n";
    static const char *const endings[][2] = {{"csv", "event,"},
                                             {"TSV", "event\t"},
                                             {"jsonl", "{\"event"},
                                             {"json", "["},
                                             {"geojson", COLLECTION}};
    const char *replayed = run_command("pack --square 1 --final --keep-going", events)->out;
    for (size_t i = 0; i < LENGTH(endings); i++) {
        const char *path = scratch_file(text_of("log.%s", endings[i][0]), NULL);
        run_command(text_of("pack --square 1 --keep-going --answer-all --output %s", path), events);
        assert_memory_equal(contents_of(path), endings[i][1], strlen(endings[i][1]));
        assert_writes(text_of("pack --square 1 --final %s", path), "", 3, replayed);
        assert_writes(text_of("pack --offline --format jsonl %s | grep -c '\"[=#]'", path), "", 0,
                      "2\n");
    }
    const char *picture = scratch_file("a.png", NULL);
    assert_refused(run_command(text_of("intervals --output %s", picture), ""), 0, "written as CSV");
    const char *forced = scratch_file("a.json", NULL);
    assert_exit(run_command(text_of("intervals --format csv --output %s", forced), ""), 0);
    assert_string_equal(contents_of(forced), "id,x\n");
}

static void carried_columns(void **state) {
    (void)state;
    static const char table[] = "id,lo,hi,X,x_in,,zip\n@a,0,1,7,\"=1, \"\"b\"\"\",'+c,005\nb,2,3\n";
    assert_writes("intervals --carry all", table, 0,
                  "id,x,X_in,x_in_in,column6,zip\n'@a,0,7,\"'=1, \"\"b\"\"\",'+c,005\nb,3,,,,\n");
    assert_writes("intervals --carry 6,lo --raw-text", table, 0,
                  "id,x,column6,lo\n@a,0,'+c,0\nb,3,,2\n");
    assert_writes("intervals --carry zip --format jsonl", "lo,hi,zip\n0,1,5\n", 0,
                  "{\"id\":\"1\",\"x\":0,\"zip\":\"5\"}\n");
    static const char objects[] =
        "{\"x\":1,\"n\":1.50,\"t\":[ true, {\"a\" : \"\\\"\"} ],\"s\":\"'=\"}\n"
        "{\"x\":5,\"n\":null}\n";
    assert_writes(
        "cover --radius 1 --final --carry all --format jsonl", objects, 0,
        "{\"ball\":1,\"x\":1,\"count\":1,\"n\":1.50,\"t\":[true,{\"a\":\"\\\"\"}],\"s\":\"'=\"}\n"
        "{\"ball\":2,\"x\":5,\"count\":1,\"n\":null,\"t\":null,\"s\":null}\n");
    assert_writes("cover --radius 1 --carry n", "{\"x\":1}\n{\"x\":1,\"n\":2}\n", 0,
                  "id,ball,x,n\n1,1,1,\n2,1,1,2\n");
    assert_writes("intervals --carry a,b", "", 0, "id,x,a,b\n");
    assert_refused(run_command("intervals --carry nope", table), 1, ":1: --carry: the header");
    assert_refused(run_command("place --cycle 1 --count 2 --carry a", ""), 2, "none is read");
}

static void carried_cells_follow_their_item(void **state) {
    (void)state;
    const char *existing = scratch_file("balls.csv", "x,y\n9,9\n");
    static const char points[] = "x,y,n\n9,9,a\n0,0,b\n5,0,c\n0,0,d\n";
    for (int is_offline = 0; is_offline <= 1; is_offline++) {
        assert_writes(text_of("cover --radius 1 --final --carry n --existing %s %s | cut -d, -f4-",
                              existing, is_offline ? "--offline" : ""),
                      points, 0, "count,n\n1,\n2,b\n1,c\n");
    }
    assert_writes("place --cycle 1 --carry 3 | cut -d, -f2,4", "add,a,p\nremove,a,q\n", 0,
                  "id,column3\na,p\na,q\n");
    /* Enough come and go for the ids to be rebuilt. */
    const outcome *run = run_shell(
        "awk 'BEGIN { print \"event,id,r,n\"; for (i = 1; i <= 300; i++) { print \"add,\" i \",\" "
        "(1 + i % 7) / 100 \",\" i; if (i > 20) print \"remove,\" i - 20 \",,\" i - 20 } }' | "
        "disperse pack --square 1 --algorithm split --carry n",
        "");
    assert_true(occurrences(run->out, "move,") > occurrences(run->out, "remove,"));
    for (size_t row = 0; row < row_count(run); row++) {
        assert_near(number_at(run, row, "n"), number_at(run, row, "id"), 0);
    }
}

static void guessed_coordinates_of_events_are_said(void **state) {
    (void)state;
    assert_refused(run_command("cover --events --radius 1", "event,id,u,pop\nadd,a,1,2\n"), 0,
                   "taken to be \"u\", \"pop\"");
}

static void events_find_their_point_as_tables_do(void **state) {
    (void)state;
    static const char *const same[][2] = {{"", "add a POINT (1 2)\n"},
                                          {"", "y,id,x,op\n2,a,1,add\n"},
                                          {"--columns 4,3", "add,a,2,1,9\n"},
                                          {"--columns verb,id,u,v", "id,verb,v,u\na,add,2,1\n"}};
    for (size_t i = 0; i < LENGTH(same); i++) {
        assert_writes(text_of("cover --events --radius 1 %s", same[i][0]), same[i][1], 0,
                      "event,id,ball,x,y\nadd,a,1,1,2\n");
    }
    static const char *const doubted[][2] = {{"x,pop,w\nadd,a,1,2,3\n", "an x but no y"},
                                             {"u,class\nadd,a,1,2\n", "may or may not be"}};
    for (size_t i = 0; i < LENGTH(doubted); i++) {
        assert_refused(
            run_command("cover --events --radius 1", text_of("event,id,%s", doubted[i][0])), 1,
            doubted[i][1]);
    }
}

static void unanswered_points_read_back(void **state) {
    (void)state;
    static const char *const formats[] = {"csv", "tsv", "jsonl", "json", "geojson"};
    for (size_t i = 0; i < LENGTH(formats); i++) {
        assert_writes(text_of("cover --radius 1 --keep-going --answer-all --format %s | "
                              "disperse cover --radius 1",
                              formats[i]),
                      "id,x,y\na,?,0\nb,1,2\nc,3\nd,5,6\n", 0, "id,ball,x,y\nb,1,1,2\nd,2,5,6\n");
    }
    assert_writes("cover --radius 1", "id,ball,x\n\"a\",skip,1\n", 0, "id,ball,x\na,1,1\n");
    assert_refused(run_command("cover --radius 1", "id,ball,x\na,1,\n"), 1, "is empty");
}

static void times_of_day_stay_in_the_day(void **state) {
    (void)state;
    static const char labels[] = "intervals --targets 1 --separation 20min";
    assert_writes(labels, "0:00\n0:00\n23:55\n23:55\n", 0,
                  "id,x\n1,00:00:00\n2,00:20:00\n3,23:40:00\n4,24:00:00\n");
    assert_writes(labels, "0:00\n0:00\n25:00:00\n", 0,
                  "id,x\n1,00:00:00\n2,00:20:00\n3,25:00:00\n");
    assert_contains(run_command(text_of("%s --format svg", labels), "9:00\n9:00\n")->out,
                    ">09:00<");
    assert_exit(run_command("intervals --targets 1 --separation 25h", "9:00\n9:00\n"), 3);
}

static void every_event_is_answered(void **state) {
    (void)state;
    static const char *const lines[] = {"oops\n",     "add a 0.5\n", "add b 0.5\n",
                                        "remove b\n", "add a 1\n",   "add c -1\n"};
    static const char *const answers[] = {"error,,,,\n", "add,a,",       "reject,b,",
                                          "skip,b,,,\n", "error,a,,,\n", "error,c,,,\n"};
    assert_answers_at_once("pack --square 1 --keep-going --answer-all 2>/dev/null", lines, answers,
                           LENGTH(lines));
    static const char *const objects[] = {"{\"id\":\"a\",\"x\":1}\n", "{\"id\":\n",
                                          "{\"id\":\"b\"}\n", "{\"id\":\"c\",\"x\":1e300}\n"};
    static const char *const balls[] = {"a,1,1\n", ",error,\n", "b,error,\n", "c,error,\n"};
    assert_answers_at_once("cover --radius 1 --keep-going --answer-all 2>/dev/null", objects, balls,
                           LENGTH(balls));
    assert_writes("place --cycle 1 --answer-all", "remove a\n", 1, "event,id,x\n");
    assert_refused(run_command("intervals --answer-all", ""), 2, "is for streams");
    assert_refused(run_command("pack --square 1 --answer-all --format svg", ""), 2, "a picture");
    assert_refused(run_command("pack --offline --answer-all", ""), 2,
                   "--offline cannot be used together: the first is for streams");
}

static void times_come_out_as_they_went_in(void **state) {
    (void)state;
    assert_writes("intervals", "8:30,9 pm\n8:30,21:00\n8:30,9:00:00.5 pm\n", 0,
                  "id,x\n1,08:30:00\n2,14:45:00.25\n3,21:00:00.5\n");
    assert_writes("intervals --cycle 1d", "22:00,02:00\n12:00,12:00\n", 0,
                  "id,x\n1,00:00:00\n2,12:00:00\n");
    assert_writes("intervals --format jsonl", "2025-01-01 00:30+01:00,2025-01-01T00:00Z\n", 0,
                  "{\"id\":\"1\",\"x\":\"2024-12-31T23:30:00Z\"}\n");
    const outcome *run = run_command("schedule --box 0:2 --stats", "2025-05-01,2025-05-02\n");
    assert_near(stat_of(run, "value"), CLI_DAY, 1e-3);
    assert_contains(run_command("intervals --format svg", "9:00,17:00\n")->out, ">12:00<");
    assert_contains(run_command("intervals --cycle 24:00 --format svg", "9:00,17:00\n")->out,
                    ">22:00<");
    assert_contains(run_command("schedule --box 0:2 --format svg", "2025-05-01,2025-05-06\n")->out,
                    ">2025-05-03<");
    assert_refused(run_command("intervals --cycle 24", "8:00,9:00\n"), 0, "--cycle is in seconds");
    assert_writes("intervals --separation 20min --cycle 24:00", "23:00,1:00\n23:00,1:00\n", 0,
                  "id,x\n1,23:50:00\n2,00:10:00\n");
    assert_writes("intervals --targets 1 --lengths 2 --within 09:00:17:00", "8:00,1h\n", 0,
                  "id,x\n1,09:30:00\n");
    assert_refused(run_command("intervals --cycle 1d", "2025-01-01,2025-01-02\n"), 1,
                   ":1: dates do not lie on a --cycle");
    assert_refused(run_command("intervals --cycle 2m", ""), 2, "a length of time such as");
    assert_refused(run_command("intervals --cycle 24h", "8,9\n"), 0, "\"8\" is read as seconds");
}

/* The C library is the independent calendar. */
static void dates_agree_with_gmtime(void **state) {
    (void)state;
    for (long long seconds = -30000000000; seconds < 253402300800; seconds += 5000011) {
        const time_t moment = (time_t)seconds;
        struct tm parts;
        char expected[CLI_NUMBER_ROOM];
        char text[CLI_NUMBER_ROOM];
        double value = 0;
        if (moment != seconds) {
            continue;
        }
        const size_t length =
            strftime(expected, sizeof expected, "%Y-%m-%dT%H:%M:%S", gmtime_r(&moment, &parts));
        *cli_format_time(text, (double)seconds, CLI_DATE) = '\0';
        assert_string_equal(text, expected);
        assert_true(cli_parse_time(expected, length, &value) == CLI_DATE &&
                    value == (double)seconds);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_format),
                                       cmocka_unit_test(endings_choose_formats_that_read_back),
                                       cmocka_unit_test(carried_columns),
                                       cmocka_unit_test(carried_cells_follow_their_item),
                                       cmocka_unit_test(guessed_coordinates_of_events_are_said),
                                       cmocka_unit_test(events_find_their_point_as_tables_do),
                                       cmocka_unit_test(unanswered_points_read_back),
                                       cmocka_unit_test(times_of_day_stay_in_the_day),
                                       cmocka_unit_test(every_event_is_answered),
                                       cmocka_unit_test(times_come_out_as_they_went_in),
                                       cmocka_unit_test(dates_agree_with_gmtime)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
