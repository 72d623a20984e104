/* place and pack with --resume. */
#include "cli/command.h"

static const char sites[] = "name,x,y,kind\n=a,-0,0,p\nb,0,0,q\nb,0,0,r\nb,4,0,s\nc,4,3,t\n";

static void every_format_brings_the_state_back(void **state) {
    (void)state;
    static const char points[] = "add a\nadd =b\nadd c\nadd 4\nadd e\nremove a\n";
    static const char circles[] = "add a .1\nadd =b .2\nadd c .13\nadd 4 1e-20\nremove a\n";
    const char *const runs[][2] = {
        {"place --box 0.1:1,100:5000 --normalize --margin 0.1", points},
        {"place --among examples/airports.csv --geo --carry city", "add a\nadd b\n"},
        {text_of("place --among %s --carry all", scratch_file("sites.csv", sites)),
         "add a\nadd b\nadd c\nadd d\nadd e\nremove c\n"},
        {"place --geo --box 170:-170,60:90 --no-boundary", points},
        {"pack --triangle 0.1,0.2,2.1,1.2,-0.4,1.2 --gap 0.01", circles},
        {"pack --ball 0.3,0.7:0.7 --algorithm split", circles},
        {"pack --square 1", ""}};
    static const char *const formats[] = {"csv", "tsv", "json", "jsonl", "geojson"};
    for (size_t i = 0; i < LENGTH(runs); i++) {
        const outcome *whole = run_command(text_of("%s --final", runs[i][0]), runs[i][1]);
        assert_exit(whole, 0);
        for (size_t k = 0; k < LENGTH(formats); k++) {
            const char *path = scratch_file(text_of("saved.%s", formats[k]), NULL);
            const char *final = text_of("%s --final", runs[i][0]);
            const char *save = text_of("%s --format %s --output %s", final, formats[k], path);
            assert_exit(run_command(save, runs[i][1]), 0);
            const outcome *resumed = run_command(text_of("%s --resume %s", final, path), "");
            assert_exit(resumed, 0);
            assert_string_equal(resumed->out, whole->out);
        }
    }
}

static void released_files_resume(void **state) {
    (void)state;
    static const char *const runs[][3] = {
        {"cycle.csv", "place --cycle 360", ""},
        {"square.jsonl", "place --box 0:1,0:1", ""},
        {"italy.csv", "place --polygon examples/italy.geojson", ""},
        {"ball.csv", "place --ball 0,0,0:1 --no-boundary", ""},
        {"cube.csv", "place --box 0:1,0:1,0:1,0:1,0:1,0:1,0:1,0:1,0:1", ""},
        {"tray.csv", "pack --square 1", " 0.2"},
        {"triangle.jsonl", "pack --triangle 0.1,0.2,2.1,1.2,-0.4,1.2 --algorithm split", " 0.2"}};
    for (size_t i = 0; i < LENGTH(runs); i++) {
        const char *path = text_of("tests/cli/saved/%s", runs[i][0]);
        const char *resume = text_of("%s --final --resume %s", runs[i][1], path);
        const char *again = text_of("%s --format ${name#*.} | cmp - %s", resume, path);
        assert_exit(run_shell(text_of("name=%s; disperse %s", runs[i][0], again), ""), 0);
        const outcome *run = run_command(
            resume, text_of("remove =odd\nadd a0%s\nadd b%s\n", runs[i][2], runs[i][2]));
        assert_exit(run, 0);
        assert_int_equal(row_count(run), 18);
    }
}

static void the_report_measures_restored_sites_in_metres(void **state) {
    (void)state;
    const char *among = "place --among examples/airports.csv --geo --stats";
    const outcome *first = run_command(text_of("%s --final --count 9", among), "");
    const outcome *next =
        run_command(text_of("%s --resume %s", among, scratch_file("nine.csv", first->out)), "");
    assert_int_equal(row_count(next), 0);
    assert_near(stat_of(next, "value"), stat_of(first, "value"), 1e-6);
}

static void bad_files_and_options_say_why(void **state) {
    (void)state;
    const char *among = text_of("place --among %s", scratch_file("sites.csv", sites));
    const char *const files[][3] = {
        {"place --box 0:1", "id,x\na,0.5\nb,2\n", ":3: the point is outside"},
        {"place --box 0:1", "id,x\na,0.5\nb,0.2", ":3: the row has no line end"},
        {"place --box 0:1,0:1", "id,x\na,0.5\n", "no column named y"},
        {"place --box 0:1", "id,x,y\na,0.5,0.5\n", "the column y makes more"},
        {"place --box 0:1,0:1", "id,x,y,z\na,0.5,0.5,0.5\n", "the column z makes more"},
        {"place --ball 0,0,0,0:1", "id,x1,x2,x3,x4,x5\na,0,0,0,0,0\n", "the column x5 makes"},
        {among, "id,x,y,site\n1,4,3,c\n2,4,3,c\n", ":3: --among has no free site"},
        {among, "id,x,y,site\n1,4,3,b\n", ":2: --among has no free site"},
        {"pack --square 1 --gap .1", "id,x,y,r\na,.2,.2,.2\nb,.65,.2,.2\n", ":3: the circle"},
        {"pack --square 1", "id,x,y,r\na,.2,.2,0\n", ":2:"}};
    for (size_t i = 0; i < LENGTH(files); i++) {
        const char *path = scratch_file("bad.csv", files[i][1]);
        assert_refused(run_command(text_of("%s --keep-going --resume %s", files[i][0], path), ""),
                       1, files[i][2]);
    }
    assert_refused(run_command("place --cycle 1 --count 3 --resume a", ""), 2, "--existing");
    assert_refused(run_command("place --cycle 1 --separation .1 --resume a", ""), 2, "--existing");
    assert_refused(run_command("pack --offline --resume a", ""), 2, "afresh");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_format_brings_the_state_back),
        cmocka_unit_test(released_files_resume),
        cmocka_unit_test(the_report_measures_restored_sites_in_metres),
        cmocka_unit_test(bad_files_and_options_say_why),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
