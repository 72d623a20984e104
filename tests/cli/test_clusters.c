/* cover with --events, --resume, --levels, --zooms and cosine. */
#include "command.h"

static void events_are_answered_one_by_one(void **state) {
    (void)state;
    const outcome *run = run_command("cover --events --radius 1 --stats",
                                     "add a 0 0\nadd b 1 0\nremove a\nremove b\nadd a 0 0.5\n");
    assert_string_equal(run->out, "event,id,ball,x,y\nadd,a,1,0,0\nadd,b,1,0,0\nremove,a,1,0,0\n"
                                  "remove,b,1,0,0\nadd,a,2,0,0.5\n");
    assert_near(stat_of(run, "guarantee"), 21, 0);
    run = run_command("cover --events --geo --radius 9 --carry all",
                      "lat,id,who,lon,event\n1,a,Ada,2,add\n,a,,,remove\n");
    assert_string_equal(run->out, "event,id,ball,lon,lat,who\nadd,a,1,2,1,Ada\nremove,a,1,2,1,\n");
    run = run_command("cover --events --radius 1 --keep-going --answer-all",
                      "remove z\nadd a 1 2 3\nadd b 1 2\nadd c 0 0 1e200\n");
    assert_exit(run, 1);
    assert_string_equal(run->out, "event,id,ball,x,y,z\nerror,,,,,\nadd,a,1,1,2,3\nerror,b,,,,\n"
                                  "error,c,,,,\n");
    assert_answers_at_once("cover --events --radius 1", (const char *[]){"add a 0\n", "remove a\n"},
                           (const char *[]){"add,a,1,0\n", "remove,a,1,0\n"}, 2);
    assert_contains(run_command("cover --radius 1", "event,id,x\nadd,a,0\nremove,a,0\n")->err,
                    ":3: warning: remove rows are passed over; with --events");
}

static void a_run_carries_on_from_its_final_rows(void **state) {
    (void)state;
    const char *final = "cover --events --radius 1 --final --carry all";
    const outcome *run = run_command(
        final, "event,id,x,y,who\nadd,o,9,9,\nadd,a,0,0,p\nadd,=b,1,0,q\nremove,a\nremove,o\n");
    assert_string_equal(run->out, "id,ball,x,y,ball_x,ball_y,who\n'=b,2,1,0,0,0,q\n");
    const char *resume = text_of("%s --resume %s", final, scratch_file("saved.csv", run->out));
    assert_string_equal(run_command(resume, "")->out, run->out);
    assert_string_equal(
        run_command(resume, "event,id,x,y,new,who\nadd,c,1.5,0,n,r\n")->out,
        "id,ball,x,y,ball_x,ball_y,new,who\n'=b,2,1,0,0,0,,q\nc,3,1.5,0,1.5,0,n,r\n");
    assert_string_equal(run_command(resume, "remove =b\n")->out, "id,ball,x,y,ball_x,ball_y\n");
    assert_contains(run_command(resume, "{\"event\":\"remove\",\"id\":\"=b\"}\n"
                                        "{\"event\":\"add\",\"id\":\"c\",\"x\":4,\"y\":5}\n")
                        ->out,
                    "\nc,3,4,5,4,5\n");
    assert_refused(run_command(resume, "add =b 0 0\n"), 1, "already present");
}

static void a_bad_snapshot_is_an_error_with_its_line(void **state) {
    (void)state;
    static const char *const rows[][2] = {
        {"b,2,5,5.2", "cut off"},   {"b,2,5\n", "expected 4 columns"},
        {"a,2,5,5\n", "on line 2"}, {"b,1.5,5,5\n", "whole number"},
        {"b,2,9,5\n", "outside"},   {"b,2,1,1\n", "in another"},
        {"b,1,5,5\n", "differs"},   {",2,5,5\n", "no id"}};
    for (size_t i = 0; i < LENGTH(rows); i++) {
        const char *path =
            scratch_file("bad.csv", text_of("id,ball,x,ball_x\na,1,0,0\n%s", rows[i][0]));
        const outcome *run =
            run_command(text_of("cover --events --radius 1 --resume %s", path), "");
        assert_refused(run, 1, "bad.csv:3: ");
        assert_contains(run->err, rows[i][1]);
    }
    const char *path = scratch_file("balls.csv", "id,ball,x,y\na,1,0,0\n");
    assert_refused(run_command(text_of("cover --events --radius 1 --resume %s", path), ""), 1,
                   "balls.csv:1: there is no column named ball_x");
}

static void levels_and_zooms_list_every_ball(void **state) {
    (void)state;
    assert_string_equal(
        run_command("cover --levels 2 --radius 1 --carry n", "x,n\n0,a\n2,b\n9,c\n9.5,d\n")->out,
        "level,ball,parent,x,count,n\n0,1,1,0,1,a\n0,2,1,2,1,b\n0,3,2,9,2,c\n1,1,,0,2,a\n1,2,,9,2,"
        "c\n");
    assert_string_equal(run_command("cover --zooms 0:1 --radius 40 --events",
                                    "add a 170 0\nadd b -166 0\nadd c 0 0\nremove c\n")
                            ->out,
                        "zoom,ball,parent,lon,lat,count,mean_lon,mean_lat\n1,1,1,170,0,1,170,0\n"
                        "1,2,1,-166,0,1,-166,0\n0,1,,170,0,2,-178,0\n");
    assert_contains(run_command("cover --zooms 0:9 --radius 40 --format svg", "0,0\n1,1\n")->out,
                    ">2</text>");
}

static void longitudes_are_written_within_180(void **state) {
    (void)state;
    const char *final = "cover --events --geo --radius 2e5 --final";
    const outcome *run = run_command(final, "add a 190 0\nadd b -529 0\n");
    assert_string_equal(
        run->out, "id,ball,lon,lat,ball_lon,ball_lat\na,1,-170,0,-170,0\nb,1,-169,0,-170,0\n");
    const char *resume = text_of("%s --resume %s", final, scratch_file("east.csv", run->out));
    assert_string_equal(run_command(resume, "")->out, run->out);
    assert_contains(run_command("cover --events --geo --radius 1", "add a 190 0\n")->out, ",-170,");
    assert_contains(run_command("cover --levels 2 --geo --radius 1", "190,0\n")->out, ",-170,");
    assert_contains(run_command("place --geo --among - --count 1", "910,0\n")->out, ",-170,");
    /* As released. */
    assert_contains(run_command("cover --geo --radius 1", "190,0\n")->out, ",190,");
}

static void cosine_keeps_centres_as_given(void **state) {
    (void)state;
    const outcome *run = run_command("cover --metric cosine --radius 0.1", "2,0\n9,1\n0,1\n0,0\n");
    assert_string_equal(run->out, "id,ball,x,y\n1,1,2,0\n2,1,2,0\n3,2,0,1\n");
    assert_refused(run, 1, ":4: a vector of zeros");
}

static void options_that_clash_say_why(void **state) {
    (void)state;
    static const char *const cases[][2] = {{"--events --offline", "stay put"},
                                           {"--levels 2 --existing a", "--resume"},
                                           {"--resume a", "needs --events"},
                                           {"--zooms 3:2", "A <= B"},
                                           {"--zooms 0:31", "A <= B"},
                                           {"--zooms 0:3 --geo", "pixels"},
                                           {"--zooms 1 --metric linf", "needs --metric l2"},
                                           {"--levels 0", "at least 1"},
                                           {"--levels 2 --metric cosine", "triangle"},
                                           {"--events --algorithm hybrid", "centered"}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        assert_refused(run_command(text_of("cover --radius 1 %s", cases[i][0]), ""), 2,
                       cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(events_are_answered_one_by_one),
        cmocka_unit_test(a_run_carries_on_from_its_final_rows),
        cmocka_unit_test(a_bad_snapshot_is_an_error_with_its_line),
        cmocka_unit_test(levels_and_zooms_list_every_ball),
        cmocka_unit_test(longitudes_are_written_within_180),
        cmocka_unit_test(cosine_keeps_centres_as_given),
        cmocka_unit_test(options_that_clash_say_why),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
