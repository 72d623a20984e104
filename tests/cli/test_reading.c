/* The readers, on files as people save them. Each case gives the text and what must come of it:
 * the rows, then any messages. */
#include "cli.h"
#include "cli/command.h"
#include "read/polygon.h"

#include <stdlib.h>
#include <string.h>

typedef struct example {
    const char *text, *expected;
    const char *options[4];
} example;

typedef void reader(cli_run *run, FILE *out);

static const cli_shape *table_shape;

static void print_id(FILE *out, cli_id id) {
    if (id.text) {
        fprintf(out, "%.*s", (int)id.length, id.text);
    } else {
        fprintf(out, "%zu", id.length);
    }
}

static void read_table(cli_run *run, FILE *out) {
    cli_rows rows = {0};
    cli_load(run, NULL, table_shape, &rows);
    for (size_t i = 0; i < rows.count; i++) {
        print_id(out, cli_rows_id(&rows, i));
        for (size_t at = i * rows.width; at < (i + 1) * rows.width; at++) {
            fprintf(out, " %.10g", rows.values[at]);
        }
        fputc('|', out);
    }
    cli_rows_free(&rows);
}

static void read_events(cli_run *run, FILE *out) {
    cli_ids ids = {0};
    cli_events *events = cli_events_open(run, CLI_NAMES_RADIUS, &ids);
    for (cli_event event; cli_events_next(events, &event);) {
        fputc(event.is_add ? '+' : '-', out);
        print_id(out, event.id);
        fprintf(out, " %g|", event.is_add ? event.size : (double)event.handle);
        if (event.is_add) {
            cli_ids_put(&ids, event.id, event.size > 9 ? 0 : event.line);
        }
    }
    cli_events_close(events);
    cli_ids_free(&ids);
}

static void read_point_events(cli_run *run, FILE *out) {
    cli_ids ids = {0};
    const cli_shape point = {0};
    cli_events *events = cli_events_open_points(run, &point, &ids);
    for (cli_event event; cli_events_next(events, &event);) {
        fprintf(out, "%g %g|", event.point[0], event.point[cli_events_dimension(events) - 1]);
    }
    cli_events_close(events);
}

static void read_polygon(cli_run *run, FILE *out) {
    cli_rings rings = {0};
    const size_t parts = cli_read_polygon(run, run->file, &rings) ? rings.tally.parts : 0;
    const double *vertex = rings.vertices;
    for (size_t part = 0, ring = 0; part < parts; part++) {
        for (const size_t end = ring + rings.part_sizes[part]; ring < end; ring++) {
            for (size_t i = 0; i < rings.ring_sizes[ring]; i++, vertex += 2) {
                fprintf(out, "%s%g %g", i > 0 ? "," : "(", vertex[0], vertex[1]);
            }
            fputc(')', out);
        }
        fputc('|', out);
    }
    cli_rings_free(&rings);
}

/* The rows must be as expected, and each piece of the messages must appear. */
static void assert_reads_bytes(reader *read, const example *given, size_t size) {
    static const cli_option options[] = {{"size", CLI_TEXT, "COLUMN", ""}, {0}};
    static const cli_command command = {.name = "test", .options = options};
    char *rows = NULL;
    char *messages = NULL;
    size_t sizes[2];
    FILE *out = open_memstream(&rows, &sizes[0]);
    cli_run run = {.command = &command, .messages = open_memstream(&messages, &sizes[1])};
    int count = 0;
    while (count < (int)LENGTH(given->options) && given->options[count]) {
        count++;
    }
    assert_true(cli_parse_options(&run, count, (char *const *)given->options));
    run.file = scratch_bytes("in", given->text, size);
    run.keeps_going = cli_given(&run, "keep-going");
    read(&run, out);
    cli_finish(&run);
    fclose(out);
    fclose(run.messages);

    const char *cause = strrchr(given->expected, '|');
    cause = cause ? cause + 1 : given->expected;
    if (strcmp(rows, text_of("%.*s", (int)(cause - given->expected), given->expected)) != 0 ||
        (*cause ? !strstr(messages, cause) : *messages != '\0')) {
        fail_msg("%.200s\ngave: %.200s%s\nnot:  %.200s", given->text, rows, messages,
                 given->expected);
    }
    free(rows);
    free(messages);
}

static void assert_reads(reader *read, const example *examples, size_t count) {
    for (size_t i = 0; i < count; i++) {
        assert_reads_bytes(read, &examples[i], strlen(examples[i].text));
    }
}

static const cli_shape spans = {.names = {CLI_NAMES_START, CLI_NAMES_END}};
#define CLEAN "Zo\xC3\xAB 0.5 1.5|b 2 3.25|"

static void tables_in_every_dress(void **state) {
    (void)state;
    static const char *const texts[] = {
        "id,lo,hi\nZo\xC3\xAB,0.5,1.5\nb,2,3.25\n",
        "\xEF\xBB\xBFid,lo,hi\r\nZo\xC3\xAB,0.5,1.5\r\nb,2,3.25\r\n\x1A",
        "Zo\xEB,0.5,1.5\rb,2,3.25",
        "sep=;\nName;Start;End\nZo\xEB;0,5;1,5\n;;\nb;2;3,25;\n",
        "Zo\xEB\t0,5\t1,5\n\n# note\nb\t2\t3,25\n",
        "  Zo\xEB   .5  15e-1\n  \"b\"\t+2  3.25  # late\n",
        "Zo\xEB,\t0.5,\t1.5\nb\xC2\xA0, 2 , 3.25 \n",
        "\"Zo\xEB\",\"0,5\",\"1,5\"\n\"b\",\"2\",\"3,25\"\n",
        "Delivery windows 2024\n\nSource: depot, north\nid,lo,hi\nZo\xEB,0.5,1.5\nb,2,3.25\n",
        "From start to end,,\nDetails,Values,\nid,lo,hi\nZo\xEB,0.5,1.5\nb,2,3.25\n",
        "HI, Note ,Id,Lo,2024\n1.5,\"a, \"\"b\"\"\nc\",Zo\xEB,0.5,\n3.25,5\" pipe,b,2\n",
        "```csv\n,startTime (s),window_end\nZo\xEB,0.5,1.5\nb,2,3.25\n```\n",
        "Week 12 2024\n2024,draft\nid,lo,hi\nZo\xEB,0.5,1.5\nb,2,3.25\n",
        "# made by NumPy\n# hi id lo\n1.5 Zo\xEB 0.5\n3.25 b 2\n",
        "# start to end\nZo\xEB 0.5 1.5\nb 2 3.25\n",
        "\"lo\" \"hi\"\n\"Zo\xEB\" 0.5 1.5\n\"b\" 2 3.25\n",
        "\r\nid  lo  hi\r\n--  --  --\r\nZo\xEB 0.5 1.5\r\nb 2 3.25\r\n",
        " id | lo | hi\n----+----+---\n Zo\xEB | 0.5 | 1.5\n b | 2 | 3.25\n(2 rows)\n",
        "Zo\xEB|0.5|1.5\nb|2|3.25\n",
        " Zo\xEB | 0.5 | 1.5\n b | 2 | 3.25\n",
        "id|lo|hi|seen, by\nZo\xEB|0.5|1.5|a; b\nb|2|3.25|\n",
        "|    | lo | hi |\n|---:|:---|---|\n| Zo\xEB | 0.5 | 1.5 |\n| b | 2 | 3.25 |\n",
        "+--+--+\n| id | lo | hi |\n+--+--+\n| Zo\xEB | 0.5 | 1.5 |\n| b | 2 | 3.25 |\n+--+--+\n",
        "Depot | North | 2024\nid,lo,hi\nZo\xEB,0.5,1.5\nb,2,3.25\n",
        "lo,hi,orderId,zone_id\n0.5,1.5,Zo\xEB,7\n2,3.25,b,7\n",
        "name,id,lo,hi\nx,Zo\xEB,0.5,1.5\ny,b,2,3.25\n"};
    table_shape = &spans;
    for (size_t i = 0; i < LENGTH(texts); i++) {
        const char *expected = strchr(texts[i], '\xEB') ? CLEAN "read as Windows-1252" : CLEAN;
        assert_reads(read_table, &(example){.text = texts[i], .expected = expected}, 1);
    }
}

static void wide_encodings(void **state) {
    (void)state;
    static const uint32_t units[] = {0xFEFF, 'a', 0xD83D, 0xDE00, '\t', '1', '\t', '2', '\r', '\n'};
    table_shape = &spans;
    for (unsigned form = 0; form < 4; form++) {
        char bytes[2 * LENGTH(units)];
        for (size_t i = 0; i < sizeof bytes; i++) {
            bytes[i] = (char)(units[i / 2] >> 8 * ((i + form) % 2));
        }
        const size_t skipped = form / 2 ? 2 : 0; /* without the mark */
        const example given = {.text = bytes + skipped, .expected = "a\xF0\x9F\x98\x80 1 2|"};
        assert_reads_bytes(read_table, &given, sizeof bytes - skipped);
    }
    const example utf32 = {.text = "\xFF\xFE\0\0"
                                   "1\0\0\0 \0\0\0"
                                   "2\0\0\0",
                           .expected = "1 1 2|"};
    assert_reads_bytes(read_table, &utf32, 16);
}

#define CASE(given, result)                                                                        \
    { .text = (given), .expected = (result) }

static void ids_and_chosen_columns(void **state) {
    (void)state;
    static const example examples[] = {
        CASE("", ""),
        CASE("lo,hi\n", ""),
        CASE("0,1\n# c\n2,3\n", "1 0 1|2 2 3|"),
        CASE("007,0,1\n1e3,2,3\n", "007 0 1|1e3 2 3|"),
        CASE("'=a,0,1\n'b,2,3\n\"#c\",4,5\n\"Big\" Joe,6,7\n",
             "=a 0 1|'b 2 3|#c 4 5|\"Big\" Joe 6 7|"),
        CASE("event,id,lo,hi\nparty,a,0,1\nremove,a,2,3\n", "a 0 1|a 2 3|"),
        {"a,b,c\n1,2,3\n", "1 3 2|", {"--columns", "C,b", "--id", "a"}},
        {"k,1,2,3\n", "k 3 1|", {"--columns", "4,2"}},
        {"u,v,w\n1,2,3\n", "3 1 2|", {"--columns=w,1,2"}},
        {"k,1,2,3\n", "k 2 3|", {"--columns", "1,3-4"}},
        {"1,2\n", "in:1: --columns: there is no column \"2-3\"", {"--columns", "2-3"}},
        CASE("a,0,1\n#2,2,3\n#3,4,5\n",
             "a 0 1|in:2: warning: lines that start with # are comments"),
        CASE("#TYPE Window 2 of x\na,0,1\n# b, and 2 more\n", "a 0 1|"),
        CASE("0.5,1.5,3\n", "0.5 1.5 3|in:1: warning: \"0.5\" is read as an id"),
        CASE("action,id,lo,hi\nadd,a,0,1\nadd,b,2,3\nremove,a\n", "b 2 3|"),
        {"1,2,k\n", "k 1 2|", {"--id", "3"}},
        {"0,1\nx,2\n3,4,5\n6,7\n", "1 0 1|4 6 7|in:3: expected 2 columns", {"--keep-going"}},
        {"bad\n0,1\n", "2 0 1|in:1: \"bad\" is not a row", {"--keep-going"}},
        {"a,b\n1,2\n",
         "in:1: --columns: the header \"a,b\" has no column \"c\"",
         {"--columns=a,c"}}};
    table_shape = &spans;
    assert_reads(read_table, examples, LENGTH(examples));
}

static void bars_separate_only_where_they_must(void **state) {
    (void)state;
    static const example examples[] = {
        CASE("12 Main St, B|1|2\n", "12 Main St, B 1 2|"),
        CASE(" id | note | lo | hi\n----+--\n b c |  | 1 | 2\n", "b c 1 2|"),
        CASE("id | lo | hi | a|b\nx|y | 1 | 2 | c|d\n", "x|y 1 2|"),
        CASE("|lo|hi|\n|-|-|\n|1|2|\n", "1 1 2|"),
        CASE("a|1|2\nb|3\n", "a 1 2|in:2: expected 3 columns between bars"),
        CASE("+--+ \n| 1 | 2 |\n+--+ \n(1 row) \n", "1 1 2|"),
        CASE("1|2|3|4 5 6\n", "1|2|3|4 5 6|"),
        CASE("a | b,5,6\n", "a | b 5 6|"),
        CASE("lo hi a|b\n5 6 1|2|3\n", "1 5 6|"),
        {"5,6,1|2|3|4\n", "1 5 6|", {"--columns", "1,2"}},
        {"a | 5 | 6\n", "a 5 6|", {"--columns", "3,5"}}};
    table_shape = &spans;
    assert_reads(read_table, examples, LENGTH(examples));
    static const example added[] = {CASE("add|a b|1\nremove|a b|\n", "+a b 1|-a b 1|"),
                                    CASE("add a|1|2 3\n", "+a|1|2 3|"),
                                    CASE("remove a|1\n", "is unknown")};
    assert_reads(read_events, added, LENGTH(added));
}

static void decimal_marks(void **state) {
    (void)state;
    static const example examples[] = {
        CASE("1,250;2\n", "1 1.25 2|"),
        CASE("1,250\t0,5\n", "1 1.25 0.5|"),
        CASE("0.5,\"1,250\"\n", "1 0.5 1250|"),
        CASE("\"1,234.5\",\"1,234,567\"\n", "1 1234.5 1234567|"),
        CASE("\xE2\x88\x92"
             "1.234,5;1\xC2\xA0"
             "234,5\n",
             "1 -1234.5 1234.5|"),
        CASE("1,250\t2\n", "in:1: \"1,250\" in column 1 could have a decimal mark or a thousands"),
        CASE("0,5;1\n1.250;2\n", "1 0.5 1|in:2: \"1.250\" in column 1 could have"),
        CASE("1.250;2\n0,5;1\n", "1 1.25 2|in:2: \"0,5\" has another decimal mark"),
        CASE("lo hi\n0,5 1\n", "in:2: \"0,5\" in column 1 is not a number; decimal commas need"),
        CASE("1.250;2.500\n3;4\n",
             "1 1.25 2.5|2 3 4|in:1: warning: \"1.250\" was read with a decimal point"),
        CASE("1.250;2.500\n0.125;4\n", "1 1.25 2.5|2 0.125 4|"),
        CASE("1.250\t2.500\n", "1 1.25 2.5|"),
        CASE("a;0,5;1.234.567\n", "a 0.5 1234567|"),
        CASE("a;0.5;1.234.567\n", "in:1: \"1.234.567\" in column 3"),
        CASE("\xE2\x80\x93"
             "1,2\n",
             "1 -1 2|"),
        {"1,250\t1.250\n", "1 1.25 1250|", {"--decimal", "comma"}},
        {"1,250\t1.250\n", "1 1250 1.25|", {"--decimal", "point"}}};
    table_shape = &spans;
    assert_reads(read_table, examples, LENGTH(examples));
}

static void bad_tables_name_the_cause(void **state) {
    (void)state;
    static const example examples[] = {
        CASE("0,1\n\n1,nan\n", "1 0 1|in:3: \"nan\" in column 2 is not a finite number"),
        CASE("0,1\n1,1e999\n", "1 0 1|in:2: \"1e999\" in column 2 is too large"),
        CASE("0,1\n1,2x\n", "1 0 1|in:2: \"2x\" in column 2 is not a number"),
        CASE("lo hi\n1 0 1\n", "\"1 0 1\"; a column of row names needs a name in the header"),
        CASE("0,1\n1,\n", "1 0 1|in:2: column 2 is empty"),
        CASE("0,1\n#N/A,2\n", "1 0 1|in:2: \"#N/A\" in column 1 is not a number"),
        CASE("\"a\nb\",0,1\nc,\x1B[1m,2\n", "a\nb 0 1|in:3: \"?[1m\" in column 2"),
        CASE("a,0,1\n\"b,2,3\nc,4,5\n", "a 0 1|in:2: a quoted field is never closed"),
        CASE("a,1,2\nb,3,4\nTotal,4,6\n", "a 1 2|b 3 4|in:3: \"Total\" is the sum of the rows"),
        CASE("a,1,2\nb,3,4\nTotal,4,7\n", "a 1 2|b 3 4|Total 4 7|"),
        CASE("who,lo,hi\na,1,2.4\nb,3,4.4\nTotal:,4,6.9\n",
             "1 1 2.4|2 3 4.4|in:4: \"Total:\" is the sum"),
        CASE("a,0,1\nid,lo,hi\nb,2,3\n", "a 0 1|in:2: \"lo\" in column 2 is not a number"),
        CASE("a,1,2\nb,3,4\nlo,hi\n5,6\n", "a 1 2|b 3 4|in:3: expected 3 columns"),
        CASE("a,1,2\nfrom here to there\n", "a 1 2|in:2: expected 3 columns"),
        CASE("0 1\nlo,hi\n2,3\n", "1 0 1|in:2: expected 2 columns"),
        CASE("lo,hi\n8:30,9:00\n",
             "in:2: \"8:30\" in column 1 is not a number; only intervals and"),
        CASE("<?xml version=\"1.0\"?>\n", "in:1: this is XML"),
        CASE("1,2,3,4\n", "in:1: expected 2 numbers, with or without an id"),
        CASE("a,b\n1,2\n",
             "in:1: the header \"a,b\" has no column named lo; choose with --columns"),
        CASE("lo,start,hi\n1,2,3\n", "in:1: columns 1 (\"lo\") and 2 (\"start\") could both be lo"),
        CASE("lo,hi\nm,m\n1,2\n", "in:2: \"m\" in column 1 is not a number"),
        CASE("My title\n0,1\n", "in:1: \"My title\" is not a row of numbers, nor a title"),
        CASE("PK\3\4...", "in: this is not text: it is a zip archive"),
        CASE("\xCF\xF3\xF2\xFC,0,1\n",
             "\xC3\x8F\xC3\xB3\xC3\xB2\xC3\xBC 0 1|read as Windows-1252")};
    table_shape = &spans;
    assert_reads(read_table, examples, LENGTH(examples));
}

static void points_of_any_dimension(void **state) {
    (void)state;
    static const example examples[] = {
        CASE("1,2,3\n", "1 1 2 3|"),
        CASE("a 1\n", "a 1|"),
        CASE("x,1\n", "x 1|"),
        CASE("Latitude,name,Longitude,height\n1,a,2,3\n", "a 2 1|"),
        CASE("X,lon,lat\n9,1,2\n", "1 1 2|"),
        CASE("lon,lat,y\n1,2,9\n", "1 1 2|"),
        CASE("lon,lat,x,y\n8,9,1,2\n", "1 1 2|"),
        CASE("Plot of x\nf1,f2\n1,2\n", "1 1 2|in:2: warning: the header lacks the usual names"),
        CASE("z,y,x,w\n1,2,3,4\n", "1 3 2 1|"),
        CASE("x2,id,x1,x3,x4,count\n2,a,1,3,4,9\n", "a 1 2 3 4|"),
        CASE("word,short,long\nk,1,2\n", "k 1 2|taken to be \"short\", \"long\"; choose"),
        CASE(",0,1\n7,1,2\n", "7 1 2|"),
        CASE("ball,x,y,count\n3,1,2,9\n", "3 1 2|"),
        CASE("event,id,x\nadd,a,1\nadd,b,2\nreject,c,\nmove,b,3\nremove,a,1\n", "b 3|"),
        CASE("f1,f2,kind\n1,2,cat\n", "in:1: column 3 (\"kind\") has no number on line 2"),
        CASE("f1,f2\nn/a,n/a\n1,2\n", "in:1: column 2 (\"f2\") has no number on line 2"),
        CASE("id,0,1\n7,1,2\n", "7 1 2|"),
        CASE("land,2019,2020,2021\nk,1,2,3\n", "k 1 2 3|"),
        CASE("k,1,2,3\n", "k 1 2 3|"),
        {"land,2019,2020\nk,1,2\n", "k 2|", {"--columns", "2020", "--id", "1"}},
        CASE("# columns: x y\n1 2 3\n", "1 1 2 3|"),
        CASE("a,b\n\"\"\t,\n", "usual names"),
        CASE("#,x,y\n7,1,2\n", "7 1 2|"),
        CASE("# lat, lon\n1,2\n", "1 2 1|"),
        CASE("# x and y\n1 2 3\n", "1 1 2 3|"),
        CASE("Survey 2024\nx,y\n1,2\n", "1 1 2|"),
        CASE("stop_id,stop_lat,stop_lon\n7,1,2\n", "7 2 1|"),
        CASE("Unnamed: 0,f1,f2\n7,1,2\n", "7 1 2|be \"f1\", \"f2\""),
        CASE("id,f1,f2\na;b,1,2\n", "a;b 1 2|usual names"),
        CASE("id,5m,10m\n7,1,2\n", "7 1 2|usual names"),
        CASE("1O,2\n3,4\n", "1O 2|3 4|in:2: warning: \"3\" is read as an id"),
        CASE("NA,NA\n3,4\n", "in:1: \"NA,NA\" is not a row of numbers"),
        CASE("a,1O\nb,3\n", "in:1: \"a,1O\" is not a row of numbers"),
        CASE("X,V1,V2\n1,2,3\n", "in:1: the header \"X,V1,V2\" has an x but no y"),
        CASE("id,f1,class\n1,2,3\n", "in:1: column 3 (\"class\") may or may not be a coordinate"),
        {"k,1,2,3,4\n", "k 1 2 3|", {"--columns", "2-4"}},
        CASE("x1,x3\n1,2\n", "in:1: the columns x1, x2 and so on skip or repeat a number"),
        {"1,2,3\n", "1 2 3|", {"--id", "1"}}};
    table_shape = &(cli_shape){0};
    assert_reads(read_table, examples, LENGTH(examples));
    table_shape = &(cli_shape){.names = {CLI_NAMES_LON, CLI_NAMES_LAT}, .never_guesses_id = true};
    assert_reads(read_table, &(example)CASE("1,2,3\n", "choose with --id 1 or --columns"), 1);
    table_shape = &(cli_shape){.is_halfspaces = true};
    assert_reads(read_table, &(example)CASE("b,a2,a1\n3,2,1\n", "1 1 2 3|"), 1);
    assert_reads(read_table, &(example)CASE("b,x,y\n3,1,2\n", "1 1 2 3|"), 1);
    table_shape = NULL;
}

static const char *repeated(const char *piece, size_t count, const char *end) {
    const size_t length = strlen(piece);
    char *text = (char *)text_of("%*s%s", (int)(count * length), "", end);
    for (size_t at = 0; at < count * length; at++) {
        text[at] = piece[at % length];
    }
    return text;
}

static void limits(void **state) {
    (void)state;
    const example examples[] = {
        CASE(repeated("0,", 1023, "0\n"), text_of("1%s|", repeated(" 0", 1024, ""))),
        CASE(repeated("0,", 1024, "0\n"), "in:1: there are 1025 coordinates, and the limit is"),
        CASE(repeated("0,", 20000, "0\n"), "in:1: the row has more than 16,384 columns"),
        CASE(repeated(" ", CLI_MAX_LINE - 1, "5\n"), "1 5|"),
        CASE(repeated(" ", CLI_MAX_LINE, "5\n"), "in:1: the line is longer than 1 MiB")};
    static const cli_shape point = {0};
    table_shape = &point;
    assert_reads(read_table, examples, LENGTH(examples));
    static const cli_shape two_rows = {.row_limit = 2};
    table_shape = &two_rows;
    assert_reads(read_table, &(example)CASE("5\n6\n7\n8\n", "1 5|2 6|3 7|"), 1);
    const example nested[] = {CASE(repeated("{\"a\":", 200, ""), "in:1: the nesting is more than"),
                              CASE(repeated("[", 200, ""), "in:1: the nesting is more than"),
                              CASE(repeated("GEOMETRYCOLLECTION(", 200, ""), "nesting is more")};
    assert_reads(read_polygon, nested, LENGTH(nested));
}

/* Characters, line ends and quoted fields all come to straddle the reader's blocks. */
static void long_files_keep_their_lines(void **state) {
    (void)state;
    const char *text = repeated("\"\xC3\xA9\r\n\",1,2\r\n", 70000, "a,1,x\r\n");
    table_shape = &spans;
    const char *expected = repeated("\xC3\xA9\n 1 2|", 70000, "in:140001: \"x\"");
    assert_reads(read_table, &(example)CASE(text, expected), 1);
    /* The first block ends inside the quotes, where a semicolon must not pass for the separator. */
    text = repeated("\n", (1 << 16) - 10, "1,2,\"a;b\nc\"\n");
    assert_reads(read_table, &(example){text, "a;b\nc 1 2|", {"--id", "3"}}, 1);
}

static void events(void **state) {
    (void)state;
    static const example examples[] = {
        CASE("add a 1\nADD \"b c\" 2\nRemove a\nadd a 3\n", "+a 1|+b c 2|-a 1|+a 3|"),
        CASE("add;a b;0,5\nremove;a b;\n", "+a b 0.5|-a b 1|"),
        CASE("Log\nRadius,Note,ID,Action\n1,x,a,add\n,,a,remove\n", "+a 1|-a 3|"),
        CASE("add a 10\nremove a\nadd b 10\nadd b 1\nremove b\n", "+a 10|+b 10|+b 1|-b 4|"),
        CASE("event,id,x,r\nadd,'=a,0,1\nmove,'=a,1,1\nreject,b,,2\n", "+=a 1|+b 2|"),
        CASE("add a 1\nadd a 1\n", "+a 1|in:2: the id \"a\" is already present"),
        CASE("remove a\n", "in:1: the id \"a\" is unknown"),
        CASE("add a\n", "in:1: the addition of \"a\" has no size"),
        CASE("add\n", "in:1: the event has no id"),
        CASE("add New York 1\n", "in:1: expected 3 columns between spaces, but found 4"),
        CASE("add,a,1\nadd b 1\n", "+a 1|in:2: \"add b 1\" is not an event"),
        CASE("add a 1\nmove a 1\n", "+a 1|in:2: \"move\" is not an event"),
        CASE("ad a 1\nadd b 1\n", "in:1: \"ad a 1\" is not an event"),
        {"what,size,who\nadd,1,a\n", "+a 1|", {"--columns", "what,who,size"}},
        {"a,add,1\n", "+a 1|", {"--columns", "2,3", "--id", "1"}}};
    assert_reads(read_events, examples, LENGTH(examples));
    static const example points[] = {
        {"remove a\nadd b 1 2 3\n", "1 3|in:1: the id \"a\" is unknown", {"--keep-going"}},
        CASE("{\"event\":\"remove\",\"id\":7}\n", "in:1: the id \"7\" is unknown"),
        CASE("add a\n", "in:1: expected an addition with its point")};
    assert_reads(read_point_events, points, LENGTH(points));
}

#define RING "[[0,0],[4,0],[0,3]]"
#define TRIANGLE "(0 0,4 0,0 3)"

static void polygons(void **state) {
    (void)state;
    const example examples[] = {
        CASE("{\"type\":\"Polygon\",\"coordinates\":[" RING "," RING "]}", TRIANGLE TRIANGLE "|"),
        CASE("\xEF\xBB\xBF// a\n{\"coordinates\":[[" RING "],[],[[[0,0,9],[4,0,9],[0,3,9]]]],\n"
             "\"bbox\":[0,0,4,3],\"type\":\"MultiPolygon\"}",
             TRIANGLE "|" TRIANGLE "|"),
        CASE("{\"features\":[{\"geometry\":null},{\"properties\":{\"coordinates\":[[[9,9]]],\"a\":"
             "\"\\\"}\"},\"geometry\":{\"geometries\":[{\"coordinates\":[" RING "],\"type\":"
             "\"MultiLineString\"},{\"type\":\"Polygon\",\"coordinates\":[" RING "]}]}}]}",
             TRIANGLE "|"),
        CASE(RING, TRIANGLE "|"),
        CASE("POLYGON ((0 0, 4 0, 0 3), (0 0,4 0,0 3))", TRIANGLE TRIANGLE "|"),
        CASE("SRID=4326;multipolygon zm(EMPTY,((0 0 1 1,4 0 1 1,0 3 NaN 1)))\nPOLYGONM(" TRIANGLE
             ")",
             TRIANGLE "|" TRIANGLE "|"),
        CASE("GEOMETRYCOLLECTION(POINT(1 2),POLYGON EMPTY,POLYGON(" TRIANGLE "))", TRIANGLE "|"),
        CASE("WKT,name\n\"POLYGON (" TRIANGLE ")\",Point Reyes (1)\n", TRIANGLE "|"),
        CASE("a,b\nRocky Point (north,\"POLYGON (" TRIANGLE
             ")\"\nGolden Triangle (N),Farm (12 345 ha)\n",
             TRIANGLE "|"),
        CASE("name,x,y\nRocky Point (north),0,0\nb,4,0\nc,0,3\n", TRIANGLE "|"),
        CASE("# lat lon\n0 0\n0 4\n3 0\n", TRIANGLE "|"),
        CASE(text_of("geom\n0103%s\n", repeated("00", 80, "")), "in: this is WKB"),
        CASE("g\n\"{\"\"coordinates\"\":[" RING "]}\"\n", "in: this is GeoJSON inside a table"),
        CASE(text_of("[\n%s", repeated(" ", 200000, RING "]")), TRIANGLE "|"),
        CASE("", "in: the region is empty"),
        CASE("<kml></kml>", "in: this is XML"),
        CASE("lat;lon\n0;0\n0;4\n\n3;0\n", TRIANGLE "|"),
        CASE("0 0\n4 0\n0 3\n0 0\n1 1\n2 1\n1 2\n", "(0 0,4 0,0 3,0 0)(1 1,2 1,1 2)|"),
        CASE("ring,x,y\n1,0,0\n1,4,0\n1,0,3\n2,1,1\n2,2,1\n2,1,2\n", TRIANGLE "(1 1,2 1,1 2)|"),
        CASE("POLYGON EMPTY", "in: the region is empty"),
        CASE("{\"type\":\"LineString\",\"coordinates\":" RING "}", "holds no polygon"),
        CASE("{\"type\":\"Topology\"}", "in:1: this is TopoJSON"),
        CASE("{\"type\":\"Polygon\",\"coordinates\":" RING "}", "must be nested 3 deep"),
        CASE("{\"coordinates\":[" RING "]}", "in:1: the geometry's type is missing"),
        CASE("{\"coordinates\":\n[[[0,0],\n[NaN,1]",
             "in:3: expected a finite number, but found \"NaN"),
        CASE("{\"coordinates\":\n[[[0,0]", "in:2: expected a comma or ], but found the end"),
        CASE("POLYGON((0 0,\n4 0,\n0))", "in:3: expected a finite number, but found \"))\""),
        CASE("POLYGON(" TRIANGLE "),(1 1,2 1,1 2))", "in:1: expected POLYGON or MULTIPOLYGON"),
        CASE("# a\n0,0\n4,x\n", "in:3: \"x\" in column 2 is not a number")};
    assert_reads(read_polygon, examples, LENGTH(examples));
}

static void comments_that_are_headers_or_rows(void **state) {
    (void)state;
    static const example points[] = {
        CASE("#,Latitude,Longitude,Notes\n7,1,2,\n", "7 2 1|"),
        CASE("#Stop ID;lat;lon;notes\n7;1;2\n", "7 2 1|"),
        CASE("#\tlat\tlon\t2020\n7\t1\t2\t5\n", "7 2 1|"),
        CASE("Sites,,\n#,lat,lon\n7,1,2\n", "7 2 1|"),
        CASE("# lat lon\n# deg deg\n\n1 2\n", "1 2 1|"),
        CASE("#id,f1,f2\n7,1,2\n", "7 1 2|in:1: warning: the header lacks"),
        CASE("# latitude and longitude\n1 2\n", "1 1 2|in:2: warning: the comment"),
        CASE("#Breite,Laenge\n1,2\n", "1 1 2|in:2: warning: the comment"),
        CASE("name,x,y\n#\xC3\x89t\xC3\xA9,1,2\nb,3,4\n", "b 3 4|in:2: warning: lines that"),
        CASE("# 12 High St,1,2\nb,3,4\n", "b 3 4|in:1: warning: lines that"),
        CASE("name kind x y\n#a shop 1 2\nb shop 3 4\n", "b 3 4|in:2: warning: lines that"),
        CASE("# version 2\n# made on 2024-01-05, by hand\n1 2\n", "1 1 2|")};
    table_shape = &(cli_shape){0};
    assert_reads(read_table, points, LENGTH(points));
    static const example added[] = {
        CASE("id,event,r\n#a,add,1\nb,add,2\n", "+b 2|in:2: warning: lines that"),
        CASE("#event,r,id\nadd,1,7\n", "+7 1|")};
    assert_reads(read_events, added, LENGTH(added));
    table_shape = NULL;
}

static void guesses_are_said(void **state) {
    (void)state;
    static const example points[] = {
        CASE("name,XC,YC,pop\na,1,2,9\n", "a 1 2 9|be \"XC\", \"YC\", \"pop\"; choose with"),
        CASE("a,b,c,d,e\n1,2,3,4,5\n", "1 1 2 3 4 5|\"c\" ... \"e\""),
        CASE("x,yy\n1,2\n", "1 1|the only coordinate is taken to be \"x\""),
        CASE("ball,x,count\n1,2,3\n", "1 2|"),
        CASE("lat_deg,lat_min,lon_deg,lon_min\n1,30,2,30\n", "1 2 1|only the former is read"),
        CASE("lat,lat_error,lon\n1,9,2\n", "1 2 1|"),
        CASE("0,1\n0.5,1.5\n", "1 0 1|2 0.5 1.5|in:1: warning: \"0,1\" is read as a row"),
        CASE("0,1\n0.5,2\n", "1 0 1|2 0.5 2|")};
    table_shape = &(cli_shape){0};
    assert_reads(read_table, points, LENGTH(points));
    static const example others[] = {
        CASE(",0,1\n0,5,6\n", "0 5 6|"),
        CASE("Unnamed: 0;0;1\n0;5;6\n", "0 5 6|"),
        CASE(",1,2\n0,5,6\n", " 1 2|0 5 6|in:1: warning: \",1,2\" is read as a row"),
        CASE("name,start,end,notes; remarks\na,1,2,x; y\n", "a 1 2|"),
        CASE("\"a \",1,\" 2 \"\n\" a\",3,4\n", "a  1 2| a 3 4|"),
        CASE("id,lo,hi,note\na,1,2,\"\nb,3,4,\"\n", "a 1 2|in:2: warning: a quoted field runs"),
        CASE("id,note,lo,hi\na,\",1,2\nb,\",3,4\n", "a 3 4|in:2: warning: a quoted field runs"),
        CASE("a,1,2\n\xA3\xF3"
             "d,3,4\n",
             "a 1 2|\xC2\xA3\xC3\xB3"
             "d 3 4|in:2: warning: the text is not UTF-8")};
    table_shape = &spans;
    assert_reads(read_table, others, LENGTH(others));
}

static void columns_of_points(void **state) {
    (void)state;
    static const example examples[] = {
        CASE("WKT,people\n\"POINT (1 2)\",9\n", "1 1 2|"),
        CASE("name,geom,z\na,SRID=4326;POINT Z (1 2 3),7\n", "a 1 2|"),
        CASE("geom\nPOINT(1 2)\npoint ( 3 4 )\n", "1 1 2|2 3 4|"),
        CASE("a,POINT (1 2)\n", "a 1 2|"),
        CASE("WKT,x,y\nPOINT (1 2),3,4\n", "1 3 4|"),
        CASE("{\"at\":\"POINT (1 2)\"}\n", "1 1 2|"),
        {"g,n\nPOINT (1 2),3\n", "1 1 2 3|", {"--columns", "lon,lat,n"}},
        CASE("a,b\nPOINT (1 2),POINT (3 4)\n", "could both be x"),
        CASE("g,n\nPOINT (1 2),a\nPOINT EMPTY,b\n", "1 1 2|in:3: \"POINT EMPTY\" in column 1")};
    table_shape = &(cli_shape){0};
    assert_reads(read_table, examples, LENGTH(examples));
    table_shape = NULL;
}

/* JSON is easier to read with apostrophes for its quotes. */
static void assert_reads_json(reader *read, const example *examples, size_t count) {
    for (size_t i = 0; i < count; i++) {
        example given = examples[i];
        given.text = text_of("%s", given.text);
        for (char *at = (char *)given.text; (at = strchr(at, '\'')) != NULL;) {
            *at = '"';
        }
        assert_reads(read, &given, 1);
    }
}

#define POINT "'geometry':{'coordinates':[1,2,3],'type':'Point'}"

static void json_tables(void **state) {
    (void)state;
    const example examples[] = {
        CASE("{'x':1,'y':2}\n\n{'y':4e0,'n':[{},'}'],'x':'3'}", "1 1 2|2 3 4|"),
        CASE("```json\n[\n{\n 'id': 7,\n 'x': 1\n},{'id':'b','x':2},\n]\n```\n", "7 1|b 2|"),
        CASE("{\n'x':1\n}\n{\n'x':2\n}{'x':3}", "1 1|2 2|3 3|"),
        CASE("{'\\u0069d':'\\u00e9\\ud83d\\ude00\\ud83d\\/\\t','x':1,'w':NaN}",
             "\xC3\xA9\xF0\x9F\x98\x80\xEF\xBF\xBD/\t 1|"),
        CASE("[]", ""),
        {"[{},{'x':1}]", "2 1|in:1: the object is empty", {"--keep-going"}},
        CASE("{'x':1,'features':[{'x':5}]}", "1 1|"),
        CASE("{'features':[],'type':'FeatureCollection'}", ""),
        CASE("{'features':[{" POINT ",'type':'Feature'}],'bbox':[0],'type':'FeatureCollection'}",
             "1 1 2|"),
        CASE("\x1E{'type':'Feature','id':7,'properties':{'id':8,'x':5,'y':6,'z':7,'lat':9,"
             "'longitude':9}," POINT "}\n",
             "7 1 2|"),
        CASE("{'type':'Point','coordinates':[1,2]}", "1 1 2|"),
        CASE("{'type':'Feature'," POINT "}\n{'type':'FeatureCollection','features':[{" POINT
             "}]}\n",
             "1 1 2|in:2: a FeatureCollection cannot be one row"),
        CASE("[{'type':'FeatureCollection','features':[{" POINT "}]}]", "cannot be one row"),
        CASE("{'features':[1,2],'x':5}", "1 5|"),
        CASE("{'id':'a','x':1,'event':'add'}\n{'id':'b','x':2,'event':'add'}\n"
             "{'id':'c','x':null,'event':'error'}\n{'id':'a','event':'remove'}\n",
             "b 2|"),
        CASE("{A1},1\n[b],2\n", "{A1} 1|[b] 2|"),
        {"{'x':1.250,'y':'1.250'}", "1 1.25 1250|", {"--decimal", "comma"}},
        CASE("{'x':1}\n{'x':2,'id':'a'}\n", "1 1|2 2|in:2: warning: the key \"id\" is ignored"),
        CASE("{'x':1}\n{'y':2}\n", "1 1|in:2: key \"x\" is empty"),
        CASE("{'x':1}\n{'x':true}\n", "1 1|in:2: \"true\" in key \"x\" is not a number"),
        CASE("{'x':1,'x':2}\n", "in:1: the key \"x\" is given twice"),
        CASE("{'x':1}\n{'x':01}\n", "1 1|in:2: expected a JSON value"),
        CASE("{'x':1}\n{'x':1,'a':'\\q'}\n", "1 1|in:2: expected text or an escape"),
        CASE("[{'x':1},\n{'x':2}\n{'x':3}]", "1 1|2 2|in:3: expected a comma or ]"),
        CASE("[{'x':1},\n{'x':2}\n", "1 1|2 2|in:2: expected a comma or ], but found the end"),
        CASE("[[1,2]]", "in:1: expected an object"),
        CASE("{'x':{'0':1,'1':2}}", "orient=\"records\""),
        CASE("{'0':{'x':1},'1':{'x':2}}", "orient=\"records\""),
        CASE("{'columns':['x'],'data':[[1],[2]]}", "orient=\"records\""),
        CASE("{'data':[{'x':1}]}", "orient=\"records\""),
        CASE(text_of("{'x':{%s", repeated("'0':1,", CLI_MAX_LINE / 4, "")), "orient=\"records\""),
        CASE("{'type':'Feature','geometry':{'type':'Polygon'}}", "in:1: the geometry is a \"Pol"),
        {"{'x':0\n{'x':1}\n{'x':\n{'x':2}\nx\n{'x':'3}\n{'x':4}\n",
         "2 1|4 2|7 4|in:5: expected an object",
         {"--keep-going"}},
        CASE(text_of("{'x':1,'a':%s", repeated("[", 200, "")), "in:1: the nesting is more than"),
        CASE(text_of("{'x':1,'a':'%s", repeated("a", CLI_MAX_LINE, "'}")), "longer than 1 MiB"),
        CASE(text_of("[%s", repeated("{'id':'\\u00e9','x':1.5},", 50000, "\n{'x':}]")),
             repeated("\xC3\xA9 1.5|", 50000, "in:2: expected a JSON value"))};
    table_shape = &(cli_shape){0};
    assert_reads_json(read_table, examples, LENGTH(examples));
    static const example added =
        CASE("{'r':1,'id':7,'op':'add'}\n{'op':'remove','id':'7'}\n{'op':'add','id':8}\n",
             "+7 1|-7 1|in:3: the addition of \"8\" has no size");
    assert_reads_json(read_events, &added, 1);
    table_shape = NULL;
}

static void columns_that_are_optional_or_chosen(void **state) {
    (void)state;
    static const example examples[] = {
        {"x,y,r,w\n1,2,3,4\n", "1 1 2 3 4|", {"--size", "w"}},
        {"x,y,r\n1,2,3\n5,6,7\n", "1 1 2 nan 3|2 5 6 nan 7|", {"--size", "r"}},
        {"a,9,1,2\n", "a 1 2 nan 9|", {"--size", "2"}},
        {"9,1,2,3\n", "1 1 2 3 9|", {"--size", "1"}},
        {"u,v,w\n1,2,3\n", "1 2 1 nan 3|", {"--size", "w", "--columns", "v,u"}},
        {"x,y\n1,2\n", "in:1: --size: the header \"x,y\" has no column \"w\"", {"--size", "w"}}};
    table_shape = &(cli_shape){.names = {CLI_NAMES_X, CLI_NAMES_Y, CLI_NAMES_RADIUS},
                               .options = {[3] = "size"},
                               .flags = {[2] = CLI_OPTIONAL | CLI_UNLESS_CHOSEN}};
    assert_reads(read_table, examples, LENGTH(examples));
    table_shape = NULL;
}

static void times(void **state) {
    (void)state;
    static const example examples[] = {
        CASE("8:30,9:00:01.5 PM\n12:00 am,24:00\n", "1 30600 75601.5|2 0 86400|"),
        CASE("Start date;End date\n1970-01-02;1970/01/02 00:01:00,5\n", "1 86400 86460.5|"),
        CASE("a,1970-01-01T01:00+01,1970-01-01 00:00 -0130\n", "a 0 5400|"),
        CASE("a,19700102T0001,19700102T000130.5\n", "a 86460 86490.5|"),
        CASE("19700101T010000+0100,19700101T0100Z\n", "1 0 3600|"),
        CASE("a|1970-01-01 00:01:00|1970-01-01 00:02:00\n", "a 60 120|"),
        CASE("lo,hi\n19700230T0900,1\n", "is not a number, nor a date or time such as"),
        CASE("2024-01-05,1,2\n", "2024-01-05 1 2|"),
        {"2024-01-05,1,2,x\n", "2024-01-05 1 2|", {"--columns", "2,3"}},
        CASE("a,1,2\nb,8:30,9:00\n", "a 1 2|in:2: \"8:30\" in column 2 is a time of day, but"),
        CASE("a,8:30,9:00\nb,1,2\n", "a 30600 32400|in:2: \"1\" in column 2 is a plain number"),
        CASE("a,2025-01-01T00:00Z,2025-01-02\n",
             "in:1: \"2025-01-02\" in column 3 is a date without"),
        CASE("a,03/04/2025,05/04/2025\nb,1,2\n", "in:1: \"03/04/2025\" in column 2 is ambiguous"),
        CASE("a,2025-02-29,2025-03-01\n", "in:1: \"2025-02-29\" in column 2 is not a possible"),
        CASE("a,13:00 pm,14:00\n", "in:1: \"13:00 pm\" in column 2 is not a possible"),
        CASE("a,9:00,25:00\n", "in:1: \"25:00\" in column 3 is not a possible"),
        CASE("0:01,0:02,0:03\n", "0:01 120 180|in:1: warning: \"0:01\" is read as an id"),
        CASE("a,1000,1100\nb,0900,1000\n",
             "a 1000 1100|b 900 1000|in:2: warning: \"0900\" is read"),
        CASE("a,20240130,20240202\n", "a 20240130 20240202|in:1: warning: \"20240130\" is read"),
        CASE("day,from,to\n2025-01-01,0:01,0:02\n", "1 60 120|all times lie in one day")};
    table_shape =
        &(cli_shape){.names = {CLI_NAMES_START, CLI_NAMES_END}, .flags = {CLI_TIME, CLI_TIME}};
    assert_reads(read_table, examples, LENGTH(examples));
    static const example lengths[] = {
        CASE("r,n\n90s,a\n1h 30min\n1:30\n7\n1 days 00:00:01\n", "1 90|2 5400|3 5400|4 7|5 86401|"),
        CASE("r\n15m\n", "in:2: \"15m\" in column 1 is not a number, nor a length of time")};
    table_shape = &(cli_shape){.names = {CLI_NAMES_RADIUS}, .flags = {CLI_DURATION}};
    assert_reads(read_table, lengths, LENGTH(lengths));
    table_shape = NULL;
}

static void doubtful_polygons(void **state) {
    (void)state;
    static const example examples[] = {
        CASE("0 0\n4 0\n0 3\n\n5 5\n9 5\n5 8\n",
             "(0 0,4 0,0 3,5 5,9 5,5 8)|in:5: warning: this con"),
        CASE("0 0\n\n4 0\n\n4 3\n\n3 3\n\n2 3\n\n0 3\n", "(0 0,4 0,4 3,3 3,2 3,0 3)|"),
        CASE("x,y,piece\n0,0,a\n4,0,a\n0,3,a\n5,5,b\n9,5,b\n5,8,b\n",
             "(0 0,4 0,0 3,5 5,9 5,5 8)|6 rows are read as one ring"),
        CASE("0,0,5\n4,0,6\n0,3,7\n", "(0 5,0 6,3 7)|in:2: warning: \"4\" is read as an id"),
        CASE("1,0,0\n2,4,0\n3,0,3\n", TRIANGLE "|"),
        CASE("POLYGON((0 0,4 0 4 3,0 3))", "in:1: a vertex has 4 numbers after one with 2"),
        CASE("POLYGON((0 0 4 0,4 3,0 3))", "in:1: a vertex has 2 numbers after one with 4"),
        CASE("a,b\n\"POLYGON(" TRIANGLE ")\",\"POLYGON(" TRIANGLE ")\"\n",
             TRIANGLE "|" TRIANGLE "|in:2: warning: the polygons on this line are united"),
        CASE("n,m,g\nLot 4 (1 200 m2),Triangle (1) Tin (old),\"POLYGON(" TRIANGLE ")\"\n",
             TRIANGLE "|"),
        CASE("n,g\n#1,\"POLYGON(" TRIANGLE ")\"\n2,\"POLYGON(" TRIANGLE ")\"\n",
             TRIANGLE "|in:2: warning: lines that start with #"),
        CASE("MULTISURFACE((" TRIANGLE "),CURVEPOLYGON(COMPOUNDCURVE((0 0,4 0),(4 0,0 3))))",
             TRIANGLE "|(0 0,4 0,4 0,0 3)|"),
        CASE("CURVEPOLYGON(CIRCULARSTRING" TRIANGLE ")", "in:1: the polygon has curves"),
        CASE("{'Type':'Park','t\\u0079pe':'Polygon','TYPE':'x','Coordinates':[1,2],'coordinates':"
             "[" RING "]}",
             TRIANGLE "|"),
        CASE("{'Type':'Polygon','Coordinates':[" RING "]}", TRIANGLE "|")};
    assert_reads_json(read_polygon, examples, LENGTH(examples));
}

static void live_ids_take_no_more_room_under_churn(void **state) {
    (void)state;
    cli_ids ids = {0};
    for (size_t i = 1; i <= 20000; i++) {
        char texts[2][24];
        const cli_id id = {texts[0], (size_t)snprintf(texts[0], sizeof texts[0], "item %zu", i),
                           NULL};
        const cli_id old = {texts[1],
                            (size_t)snprintf(texts[1], sizeof texts[1], "item %zu", i - 100), NULL};
        disperse_id handle = 0;
        cli_ids_put(&ids, id, i);
        if (i > 100) {
            assert_memory_equal(cli_ids_text(&ids, i - 100).text, old.text, old.length);
            assert_true(cli_ids_take(&ids, old, &handle) && handle == i - 100);
            assert_false(cli_ids_find(&ids, old, &handle) || cli_is_id(cli_ids_text(&ids, handle)));
        }
    }
    assert_true(ids.capacity <= 256 && ids.text_capacity <= 8192);
    cli_ids_free(&ids);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(tables_in_every_dress),
                                       cmocka_unit_test(wide_encodings),
                                       cmocka_unit_test(ids_and_chosen_columns),
                                       cmocka_unit_test(bars_separate_only_where_they_must),
                                       cmocka_unit_test(decimal_marks),
                                       cmocka_unit_test(bad_tables_name_the_cause),
                                       cmocka_unit_test(points_of_any_dimension),
                                       cmocka_unit_test(limits),
                                       cmocka_unit_test(long_files_keep_their_lines),
                                       cmocka_unit_test(events),
                                       cmocka_unit_test(polygons),
                                       cmocka_unit_test(comments_that_are_headers_or_rows),
                                       cmocka_unit_test(guesses_are_said),
                                       cmocka_unit_test(columns_of_points),
                                       cmocka_unit_test(json_tables),
                                       cmocka_unit_test(columns_that_are_optional_or_chosen),
                                       cmocka_unit_test(times),
                                       cmocka_unit_test(doubtful_polygons),
                                       cmocka_unit_test(live_ids_take_no_more_room_under_churn)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
