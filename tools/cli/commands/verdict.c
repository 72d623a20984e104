#include "commands/verdict.h"

#include "numbers/numbers.h"

static void explain_shortfall(cli_run *run, cli_aim aim, const disperse_report *report,
                              const cli_id *pair, size_t count) {
    const double wish = aim.sized ? 1 : aim.separation;
    /* A miss by a rounding needs every digit to show. */
    const int digits = report->value > wish * (1 - 1e-11) ? 17 : 12;
    const bool is_impossible = report->bound < wish;
    const cli_shown first = count > 0 ? cli_show_id(pair[0]) : (cli_shown){"one"};
    const cli_shown second = count > 1 ? cli_show_id(pair[1]) : (cli_shown){"the boundary"};
    if (aim.sized) {
        cli_unmet(run, "the %s must be scaled by %.*g to fit, and then %s touches %s; %s",
                  aim.sized, digits, report->value, first.text, second.text,
                  is_impossible ? "full size is impossible" : "more room or --effort may help");
    } else {
        cli_unmet(run, "separation %s was not reached: %s and %s are %.*g apart; %s %.*g",
                  cli_show_number(wish).text, first.text, second.text, digits, report->value,
                  is_impossible ? "it is impossible, as no placement exceeds"
                                : "more room or --effort may reach it, as the proven limit is",
                  digits, report->bound);
    }
}

void cli_give_verdict(cli_run *run, const cli_rows *rows, cli_aim aim, disperse_status status,
                      const disperse_report *report) {
    cli_id pair[CLI_LENGTH(report->witness)] = {{0}};
    size_t count = 0;
    for (; count < CLI_LENGTH(pair) && report->witness[count] != DISPERSE_NONE; count++) {
        pair[count] = cli_rows_id(rows, report->witness[count]);
    }
    if (status == DISPERSE_NOT_REACHED) {
        explain_shortfall(run, aim, report, pair, count);
    }
    cli_stats(run, report);
    if (aim.sized || aim.separation > 0) {
        cli_stats_extra(run, "displacement", report->displacement);
        cli_stats_extra(run, "displacement_bound", report->displacement_bound);
    }
    cli_stats_witness(run, pair, count);
}
