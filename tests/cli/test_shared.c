/* What every command shares: options, help, formats, --output, errors and streams. */
#include "cli/command.h"
#include "dispatch.h"
#include "options.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define PLACE "place --box 0:8,0:8 --algorithm grid "
#define ONE_ROW "event,id,x,y\nadd,a,"

static void usage_errors(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"", "a command is needed"},
        {"plcae", "unknown command \"plcae\"; did you mean place?"},
        {"--stats place", "the command comes first"},
        {PLACE "--formt svg", "did you mean --format?"},
        {PLACE "--keep", "did you mean --keep-going?"},
        {PLACE "-stats", "did you mean --stats?"},
        {PLACE "--zebra", "place has no option \"--zebra\"\nTry 'disperse place --help'."},
        {PLACE "--format xml", "--format takes csv|tsv|svg|jsonl|json|geojson, not \"xml\""},
        {PLACE "--count", "--count needs a value"},
        {PLACE "--output --stats", "--output needs a value"},
        {PLACE "--count 1.5", "--count takes a whole number"},
        {PLACE "--count -1", "--count takes a whole number"},
        {PLACE "--seed 18446744073709551616", "--seed takes a whole number"},
        {PLACE "--epsilon nan", "--epsilon takes a number above 0 and below 1"},
        {PLACE "--stats=yes", "--stats takes no value"},
        {PLACE "--count 1 --count 2", "--count is given twice"},
        {PLACE "a b", "only one FILE"}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const outcome *run = run_command(cases[i][0], "");
        assert_refused(run, 2, cases[i][1]);
        assert_string_equal(run->out, "");
    }
}

static void options_without_effect_get_a_warning(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {PLACE "--epsilon 0.1", "--epsilon has no effect with --algorithm grid: "},
        {PLACE "--count 1 --columns a", "--columns has no effect without --among: "},
        {"schedule --cycle 9 --margin 1", "--margin has no effect with --cycle: "},
        {"pack --offline --algorithm SPLIT --effort 2", "--effort has no effect with"},
        {"spread --algorithm lattice --seed 2", "--seed has no effect with"},
        {"spread --box 0:1,0:1 --epsilon 0.1", "--epsilon has no effect with --box: "},
        {"intervals --effort 2", "--effort has no effect without --cycle: "}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        assert_refused(run_command(cases[i][0], ""), 0, cases[i][1]);
    }
}

static void assert_declared(const cli_command *command, const char *names) {
    const char *help = run_command(text_of("%s --help", command->name), "")->out;
    while (*names) {
        assert_contains(help, text_of(" --%.*s ", (int)strcspn(names, " ="), names));
        names += strcspn(names, " ");
        names += *names == ' ';
    }
}

/* A misspelt name would make its rule idle. */
static void rules_name_options_that_exist(void **state) {
    (void)state;
    for (const cli_command *const *command = cli_commands; *command; command++) {
        for (const cli_rule *rule = (*command)->rules; rule && rule->options; rule++) {
            assert_declared(*command, rule->options);
            assert_declared(*command, rule->others);
        }
    }
}

static void option_forms(void **state) {
    (void)state;
    const outcome *run = run_command("place --box -3:-1 --count 1e1 --format CSV", "");
    assert_int_equal(row_count(run), 10);
    assert_string_equal(run_command("place --count=10 --box=-3:-1", "")->out, run->out);
    scratch_file("-events", "add a\n");
    assert_contains(run_shell("cd \"$SCRATCH\" && disperse " PLACE "-- -events", "")->out, ONE_ROW);
    assert_contains(run_command(PLACE "-", "add a\n")->out, ONE_ROW);
}

static void help_and_version(void **state) {
    (void)state;
    const outcome *overview = run_command("--help", "");
    assert_string_equal(run_command("--help | sed -n 's/^  \\([a-z][a-z]*\\)  .*/\\1/p'", "")->out,
                        "place\nschedule\npack\ncover\nintervals\nspread\n");
    for (const cli_command *const *command = cli_commands; *command; command++) {
        const outcome *run = run_command(text_of("%s --nonsense --help", (*command)->name), "");
        assert_exit(run, 0);
        assert_contains(overview->out, text_of("\n  %s ", (*command)->name));
        assert_contains(run->out, " --keep-going ");
        assert_contains(overview->out, text_of("\n  disperse %s ", (*command)->name));
        /* Examples come straight after the usage line. */
        assert_ptr_equal(strstr(run->out, "\n\nExamples:\n  # "), strchr(run->out, '\n'));
    }
    assert_contains(run_command("help place", "")->out, "Usage: disperse place DOMAIN");
    assert_string_equal(run_command("--version", "")->out, "disperse " PROJECT_VERSION "\n");
}

static void ids_stay_text(void **state) {
    (void)state;
    static const char *const cases[][4] = {
        /* read, CSV, JSON, SVG */
        {"=1+1", "'=1+1", "=1+1", "=1+1"},
        {"'@a", "'@a", "@a", "@a"},
        {"-1.5", "-1.5", "-1.5", "-1.5"},
        {"007", "007", "007", "007"},
        {"\"a,\"\"b\"\"\"", "\"a,\"\"b\"\"\"", "a,\\\"b\\\"", "a,\"b\""},
        {"\"a\nb\\\"", "\"a\nb\\\"", "a\\u000ab\\\\", "a b\\"},
        {"#<\xE9&>\xEF\xBF\xBF", "\"#<\xC3\xA9&>\xEF\xBF\xBF\"", "#<\xC3\xA9&>\xEF\xBF\xBF",
         "#&lt;\xC3\xA9&amp;&gt;?"}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const char *input = text_of("add,%s\n", cases[i][0]);
        assert_contains(run_command(PLACE, input)->out, text_of("\nadd,%s,", cases[i][1]));
        assert_contains(run_command(PLACE "--format jsonl", input)->out,
                        text_of("{\"event\":\"add\",\"id\":\"%s\",\"x\":", cases[i][2]));
        assert_contains(run_command(PLACE "--format svg", input)->out,
                        text_of("<title>%s</title>", cases[i][3]));
    }
}

static void stats_come_last(void **state) {
    (void)state;
    const outcome *run = run_command(PLACE "--stats --quiet --keep-going", "add a\nadd a\nadd b\n");
    assert_refused(run, 1, "disperse: <stdin>:2: the id \"a\" is already present\n{\"algorithm\":");
    assert_string_equal(run->out, "");
    assert_near(stat_of(run, "count"), 3, 0);
    assert_contains(run_command(PLACE "--stats", "")->err, "\"count\":0,\"value\":null,");
}

static void errors_keep_earlier_rows(void **state) {
    (void)state;
    const outcome *run = run_command(PLACE "2>&1", "add a\nremove b\nadd c\n");
    assert_exit(run, 1);
    assert_contains(run->out, ONE_ROW);
    assert_contains(run->out, "\ndisperse: <stdin>:2: ");
    assert_int_equal(occurrences(run->out, "\n"), 3);
    assert_refused(run_command(PLACE "no-such-file", ""), 1, "no-such-file: cannot read: No such");
    assert_refused(run_command(PLACE "examples", ""), 1, "examples: cannot read: Is a directory");
    assert_refused(run_command(PLACE "--existing -", ""), 2,
                   "standard input can be read only once");
}

static void output_is_replaced_whole_or_not_at_all(void **state) {
    (void)state;
    struct stat status;
    const char *path = scratch_file("kept.csv", "precious\n");
    const char *link = scratch_file("link.csv", NULL);
    assert_true(chmod(path, 0640) == 0 && symlink("kept.csv", link) == 0);
    assert_exit(run_command(text_of(PLACE "--output '%s'", link), "add a\nbad\n"), 1);
    assert_refused(
        run_shell("ulimit -f 1; disperse " PLACE "--count 999 --output \"$SCRATCH/kept.csv\"", ""),
        1, "kept.csv: cannot write: ");
    assert_string_equal(contents_of(path), "precious\n");

    assert_exit(run_command(text_of(PLACE "--keep-going --output '%s'", link), "add a\nbad\n"), 1);
    assert_contains(contents_of(path), ONE_ROW);
    assert_true(lstat(link, &status) == 0 && S_ISLNK(status.st_mode));
    assert_true(stat(path, &status) == 0 && (status.st_mode & 0777) == 0640);

    assert_exit(run_command(text_of(PLACE "--final --output '%s' '%s'", path, path), ""), 0);
    assert_contains(contents_of(path), "id,x,y\na,");
    assert_null(strstr(run_shell("ls -a \"$SCRATCH\"", "")->out, ".disperse-"));
    assert_refused(run_command(PLACE "--output no-such-folder/a", ""), 1,
                   "a: cannot write: No such");
}

static void output_takes_its_format_from_its_name(void **state) {
    (void)state;
    static const char *const cases[][3] = {{"a.SVG", "", "<svg"},
                                           {"a.jsonl", "", "{\"event\":"},
                                           {"a.svg.txt", "", ONE_ROW},
                                           {"b.svg", "--format csv", ONE_ROW}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const char *path = scratch_file(cases[i][0], NULL);
        assert_exit(run_command(text_of(PLACE "--output '%s' %s", path, cases[i][1]), "add a\n"),
                    0);
        assert_refused(run_command(text_of(PLACE "--output '%s' --quiet", path), ""), 2,
                       "cannot be used together");
        assert_contains(contents_of(path), cases[i][2]);
    }
}

/* The second open of the FIFO returns only once the command has made its temporary file. */
static void a_signal_leaves_no_temporary_file(void **state) {
    (void)state;
    const outcome *run = run_shell("cd \"$SCRATCH\" && mkfifo slow && "
                                   "{ disperse " PLACE "--output never slow & } && exec 3>slow && "
                                   "ls -a | grep -c '^.disperse-'; kill $!; wait $!; ls -a",
                                   "");
    assert_int_equal(run->out[0], '1');
    assert_null(strstr(run->out, ".disperse-"));
    assert_null(strstr(run->out, "never"));
}

static void output_to_devices_and_pipes(void **state) {
    (void)state;
    assert_contains(
        run_shell("echo before; disperse " PLACE "--output /dev/stdout", "add a\n")->out,
        "before\n" ONE_ROW);
    assert_contains(run_shell("cd \"$SCRATCH\" && mkfifo fifo && { cat fifo & } && "
                              "disperse " PLACE "--output fifo; wait; test -p fifo",
                              "add a\n")
                        ->out,
                    ONE_ROW);
    assert_refused(run_command(PLACE "--count 1 >&-", ""), 1, "<stdout>: cannot write: ");
    const outcome *run =
        run_shell("{ disperse " PLACE "--count 1e9 --stats; echo $? >&2; } | head -n 1", "");
    assert_string_equal(run->err, "0\n");
}

static void answers_come_before_the_next_event(void **state) {
    (void)state;
    static const char *const lines[] = {"add a\r", "\nadd b\nadd", " c\n", "add c\n", "remove a\n"};
    static const char *const answers[] = {"add,a,", "add,b,", "add,c,", ":4: ", "remove,a,"};
    assert_answers_at_once(PLACE "--keep-going", lines, answers, LENGTH(lines));
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(usage_errors),
                                       cmocka_unit_test(options_without_effect_get_a_warning),
                                       cmocka_unit_test(rules_name_options_that_exist),
                                       cmocka_unit_test(option_forms),
                                       cmocka_unit_test(help_and_version),
                                       cmocka_unit_test(ids_stay_text),
                                       cmocka_unit_test(stats_come_last),
                                       cmocka_unit_test(errors_keep_earlier_rows),
                                       cmocka_unit_test(output_is_replaced_whole_or_not_at_all),
                                       cmocka_unit_test(output_takes_its_format_from_its_name),
                                       cmocka_unit_test(a_signal_leaves_no_temporary_file),
                                       cmocka_unit_test(output_to_devices_and_pipes),
                                       cmocka_unit_test(answers_come_before_the_next_event)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
