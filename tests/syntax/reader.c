/* reader.c: lexical syntax, the ways in which files are saved, and malformed text. */
#include <stdio.h>

#include "support.h"

static void test_data_are_read(void **state)
{
    static const struct {
        const char *text, *want;
    } cases[] = {
        {"", "()"},
        {"a(b)c\"d\"e;f", "(a (b) c \"d\" e)"},
        {"[a (b . c) . [d]]", "((a (b . c) d))"},
        {"#() #(a #(b))", "(#() #(a #(b)))"},
        {"#u8() #vu8(0 #xff) #U8(1 #;x #|y|# 2)", "(#u8() #u8(0 255) #u8(1 2))"},
        {"'a `(,b ,@c)", "((quote a) (quasiquote ((unquote b) (unquote-splicing c))))"},
        {"#'a #`(#,b #,@c)", "((syntax a) (quasisyntax ((unsyntax b) (unsyntax-splicing c))))"},
        {", @a ' ;x\n b (c . 'd)", "((unquote |@a|) (quote b) (c quote d))"},
        {"#t #F #true #FALSE #t#f", "(#t #f #t #f #t #f)"},
        {"0 007 999999999 12345678901 -5 +5", "(0 7 999999999 12345678901 -5 5)"},
        {".5 1. 1e2 1/2 #e#x10 #X#I10 1.5|53 #b-1", "(0.5 1.0 100.0 1/2 16 16.0 1.5 -1)"},
        {"+i -inf.0 +NaN.0", "(+i -inf.0 +nan.0)"},
        {"123456789012345678901234567890", "(123456789012345678901234567890)"},
        {"+ - ... -> ->a .a +.a .. 1+ -1+ 1st", "(+ - ... -> ->a .a +.a .. |1+| |-1+| |1st|)"},
        {"|| |a b| |\\x41;\\|\\t| |1||.|", "(|| |a b| |A\\|\\t| |1| |.|)"},
        {"a\\x41;b \\x31; 1\\x32;", "(aAb |1| |12|)"},
        {"a#b a#|c|# d#;e", "(|a#b| a d)"},
        {"#!r6rs a#t 1#(2)", "(a #t 1 #(2))"},
        {"#\\a #\\( #\\) #\\; #\\  #\\x #\\x41 #\\##\\'",
         "(#\\a #\\( #\\) #\\; #\\space #\\x #\\A #\\# #\\')"},
        {"#\\nul #\\null #\\esc #\\escape", "(#\\null #\\null #\\escape #\\escape)"},
        {"#\\linefeed #\\vtab #\\page #\\delete", "(#\\newline #\\xb #\\xc #\\delete)"},
        {"\"\\a\\b\\t\\n\\v\\f\\r\\\"\\\\\\|\"", "(\"\\a\\b\\t\\n\\xb;\\xc;\\r\\\"\\\\|\")"},
        {"\"\\x0;\\x00000041;\\x10FFFF;\"", "(\"\\x0;A\\x10ffff;\")"},
        {"\"a\\ \t\n\t b\\\n\nc\"", "(\"ab\\nc\")"},
        {"\"a\\\xC2\x85 b\\\xC2\xA0\xE2\x80\xA8z\"", "(\"abz\")"},
        {"a #|x #|y|# |#b #||#c", "(a b c)"},
        {"#;a #;#;b c d (#;(e) f #;g) '#;h i", "(d (f) (quote i))"},
        {"(a #;b . #;c d #;e)", "((a . d))"},
        {"A #!fold-case B |C| \\x44;E #\\SPACE #\\F #!no-fold-case G",
         "(A b C De #\\space #\\F G)"},
        {"#!/usr/bin/env scheme-script\n#!r6rs\na", "(a)"},
        {"#!chezscheme a #!r7rs b", "(a b)"},
        {"#! /bin/guile -s\n!#\na", "(a)"},
        {"#!/bin/sh\nexec guile -s \"$0\"\n\n!#\na", "(a)"},
        {"#!/bin/scheme\n(a)\n!#", "((a) |!#|)"},
        {"#0=(a . #0#)", "(#0=(a . #0#))"},
        {"#1=#(#1# #2='#2#)", "(#0=#(#0# #1=(quote #1#)))"},
        {"(#0=(a) #00# #1=b #1#) #0=c", "(((a) (a) b b) c)"},
        {"#0=#1=(#0# #2=#1# #2#)", "(#0=(#0# #0# #0#))"},
        {"#;#0=(#0#) #0=a", "(a)"},
        {"a\xC2\xA0z\xC2\x85y\xE2\x80\xA8x", "(a z y x)"},
        {"\"\xC2\x85\xE2\x80\xA8\" ;x\xC2\x85y", "(\"\\x85;\\x2028;\")"},
        {"#!r6rs \"\xC2\x85\xE2\x80\xA8\" ;x\xC2\x85y;\xE2\x80\xA9z", "(\"\\n\\n\" y z)"},
        {"(import (rnrs)) \"\xC2\x85\"", "((import (rnrs)) \"\\n\")"},
    };
    Context *ctx = *state;

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *got = hy_write(ctx, hy_read(ctx, cases[i].text, HY_TERMINATED, NULL));
        expect_text(cases[i].text, got ? got : hy_last_error(ctx)->report, cases[i].want);
    }
}

static void test_files_read_as_a_clean_one_does(void **state)
{
    static const char clean[] = "(\"a\n\xF0\x9F\x98\x80\"\n z)";
    static const struct {
        const char *why, *bytes;
        size_t length;
    } cases[] = {
        {"UTF-8 with a mark", SIZED("\xEF\xBB\xBF(\"a\n\xF0\x9F\x98\x80\"\n z)")},
        {"CR LF", SIZED("(\"a\r\n\xF0\x9F\x98\x80\"\r\n z)\r\n")},
        {"CR", SIZED("(\"a\r\xF0\x9F\x98\x80\";x\r z)\r")},
        {"CR NEL", SIZED("(\"a\r\xC2\x85\xF0\x9F\x98\x80\"\r\xC2\x85 z)")},
        {"form feeds", SIZED("\f(\"a\n\xF0\x9F\x98\x80\"\f\n\fz)\f")},
        {"bytes in comments", SIZED("(\"a\n\xF0\x9F\x98\x80\"#|\xFF\0|#;\0\xE9\x85\xC2\n z);\xE2")},
        {"a DOS end of file", SIZED("(\"a\n\xF0\x9F\x98\x80\"\n z)\x1A")},
        {"joined files", SIZED("(\"a\n\xF0\x9F\x98\x80\"\n z)\xEF\xBB\xBF;")},
        {"UTF-16LE", SIZED("\xFF\xFE(\0\"\0a\0\r\0\n\0\x3D\xD8\0\xDE\"\0\n\0 \0z\0)\0;\0\0\xD8")},
        {"UTF-16BE", SIZED("\xFE\xFF\0(\0\"\0a\0\n\xD8\x3D\xDE\0\0\"\0\n\0 \0z\0)")},
        {"UTF-32LE", SIZED("\xFF\xFE\0\0(\0\0\0\"\0\0\0a\0\0\0\n\0\0\0\0\xF6\1\0\"\0\0\0"
                           "\n\0\0\0 \0\0\0z\0\0\0)\0\0\0")},
    };
    Context *ctx = *state;
    const char *want = hy_write(ctx, hy_read(ctx, clean, HY_TERMINATED, NULL));

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        hy_syntax *data = hy_read(ctx, cases[i].bytes, cases[i].length, NULL);

        expect_text(cases[i].why, hy_write(ctx, data), want);
        const hy_position *z = hy_syntax_position(ctx, hy_car(hy_cdr(hy_car(data))));
        if (z->line != 3 || z->column != 2)
            fail_msg("%s: z is at %zu:%zu", cases[i].why, z->line, z->column);
    }
}

static void test_malformed_text_is_refused_at_its_place(void **state)
{
    static const struct {
        const char *text;
        size_t length, line, column;
        const char *words;
    } cases[] = {
        {SIZED("a\n (b (c)\n d"), 2, 2, "unclosed list"},
        {SIZED(" (a ."), 1, 2, "unclosed list"},
        {SIZED(" #(a"), 1, 2, "unclosed vector"},
        {SIZED(" #u8(1"), 1, 2, "unclosed bytevector"},
        {SIZED("(a \"b\n #\\q)"), 1, 4, "unclosed string"},
        {SIZED(" \"a\\"), 1, 2, "unclosed string"},
        {SIZED(" |a"), 1, 2, "unclosed symbol"},
        {SIZED(" #| #| |#"), 1, 2, "unclosed comment"},
        {SIZED(" #|#"), 1, 2, "unclosed comment"},
        {SIZED("a)"), 1, 2, "unexpected )"},
        {SIZED("]"), 1, 1, "unexpected ]"},
        {SIZED("(a]"), 1, 3, "mismatched ]"},
        {SIZED("[a . b)"), 1, 7, "mismatched )"},
        {SIZED("#(a]"), 1, 4, "mismatched ]"},
        {SIZED("(. a)"), 1, 2, "unexpected dot"},
        {SIZED("#(a . b)"), 1, 5, "unexpected dot"},
        {SIZED("(a . b . c)"), 1, 8, "unexpected dot"},
        {SIZED("(a #;. b)"), 1, 6, "unexpected dot"},
        {SIZED("(a . #;b)"), 1, 9, "must follow the dot"},
        {SIZED("(a . b '(c))"), 1, 8, "only one datum"},
        {SIZED("(a ')"), 1, 4, "must follow"},
        {SIZED("a #;"), 1, 3, "must follow #;"},
        {SIZED("#0="), 1, 1, "must follow this label"},
        {SIZED("#0=a #0#"), 1, 6, "not defined"},
        {SIZED("(#0=a #0=b)"), 1, 7, "defined twice"},
        {SIZED("#0=#1=#0#"), 1, 1, "only itself"},
        {SIZED("#u8(1 256)"), 1, 7, "0 to 255"},
        {SIZED("#u8(-1)"), 1, 5, "0 to 255"},
        {SIZED("#u8((1))"), 1, 5, "0 to 255"},
        {SIZED("#"), 1, 1, "unknown syntax #"},
        {SIZED("#12"), 1, 1, "unknown syntax #12"},
        {SIZED("#tru"), 1, 1, "unknown syntax #tru"},
        {SIZED("#!fold-cases"), 1, 1, "unknown directive"},
        {SIZED("#xfg"), 1, 1, "malformed number #xfg"},
        {SIZED("#e#"), 1, 1, "malformed number"},
        {SIZED("#\\"), 1, 1, "must follow"},
        {SIZED("#\\SPACE"), 1, 1, "unknown character"},
        {SIZED("#\\xD800"), 1, 1, "scalar value"},
        {SIZED("\"a\\x100000041;\""), 1, 3, "scalar value"},
        {SIZED("\"\\x41\""), 1, 2, "semicolon"},
        {SIZED("\"\\q\""), 1, 2, "unknown escape \\q"},
        {SIZED("\"\\ a\""), 1, 2, "end of the line"},
        {SIZED("a\\b"), 1, 2, "backslash"},
        {SIZED("a{b}"), 1, 2, "reserves"},
        {SIZED("a\x1B"), 1, 2, "control character"},
        {SIZED("(\0a\0)\0"), 1, 2, "UTF-8"},
        {SIZED("\xCE\xBB\xE9"), 1, 2, "UTF-8"},
        {SIZED("\n\"caf\xE9\""), 2, 5, "UTF-8"},
        {SIZED("|\xC0\x80|"), 1, 2, "UTF-8"},
        {SIZED("#\\\xED\xA0\x80"), 1, 3, "UTF-8"},
        {SIZED("\xFF\xFEz\0\0\xD8"), 1, 2, "UTF-8"},
    };
    Context *ctx = *state;

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        hy_syntax *data = hy_read(ctx, cases[i].text, cases[i].length, "f");
        const hy_error *error = hy_last_error(ctx);

        if (data || error->status != HY_ERR_READ || error->position.line != cases[i].line ||
            error->position.column != cases[i].column || !strstr(error->message, cases[i].words))
            fail_msg("%s: %s", cases[i].text, data ? "was accepted" : error->report);
    }
}

static const char *data_or_fault(Context *ctx, const char *text)
{
    const char *data = hy_write(ctx, hy_read(ctx, text, HY_TERMINATED, NULL));

    return data ? data
                : hy_text(ctx, hy_string(ctx, hy_last_error(ctx)->message, HY_TERMINATED), NULL);
}

/* A long text has a cache of tokens. Each word is in it by the time that any byte follows it. */
static void test_a_long_text_reads_as_a_short_one(void **state)
{
    static const char *const words[] = {"a",
                                        "+",
                                        "12",
                                        "set!",
                                        "seven-c",
                                        "eight-ch",
                                        "nine-char",
                                        "fifteen-letters",
                                        "sixteen-letters!",
                                        "seventeen-letters"};
    enum { LONG_TEXT = 5000 };
    Context *ctx = *state;
    char text[LONG_TEXT + 1];

    for (size_t i = 0; i < COUNT_OF(words) * UINT8_MAX; i++) {
        const char *word = words[i / UINT8_MAX];
        int length = snprintf(text, sizeof text, "(%s [%s] %s%cb         z)", word, word, word,
                              (int)(i % UINT8_MAX + 1));
        size_t pool = hy_pool_open(ctx);
        const char *want = data_or_fault(ctx, text);

        memset(text + length, ' ', (size_t)(LONG_TEXT - length));
        text[LONG_TEXT] = '\0';
        const char *got = data_or_fault(ctx, text);
        text[length] = '\0';
        expect_text(text, got, want);
        hy_pool_close(ctx, pool);
    }
}

static void test_syntax_has_flags_and_positions(void **state)
{
    Value list = hy_car(hy_read(*state, "(a (b . c) #0=#(\"s\"))", HY_TERMINATED, NULL));
    Array *vector = caddr(list);
    Position start = position_of(list);

    assert_int_equal(header_of(cdr(list)), PAIR_LAYOUT | FROZEN | SETTLED | PROPER);
    assert_true(has_flag(list, PROPER));
    assert_false(has_flag(cadr(list), PROPER | LABELLED));
    assert_true(has_flag(vector, LABELLED) && is_settled(vector));
    assert_true(has_flag(vector->items[0], FROZEN));
    assert_int_equal(position_of(car(list)), start + 1);
    assert_int_equal(position_of(vector), start + 14);
    assert_int_equal(position_of(vector->items[0]), start + 16);
}

static void test_data_are_read_one_at_a_time(void **state)
{
    Context *ctx = *state;
    Input input = {.text = "#!fold-case (A) B ;", .length = 19};
    MUST_NOT_FAIL(ctx);
    Value list = hyi_read_datum(ctx, &input);

    assert_int_equal(header_of(list), PAIR_LAYOUT);
    assert_ptr_equal(car(list), hyi_symbol(ctx, "a"));
    assert_int_equal(input.offset, 15);
    assert_ptr_equal(hyi_read_datum(ctx, &input), hyi_symbol(ctx, "b"));
    assert_ptr_equal(hyi_read_datum(ctx, &input), V_EOF);
    assert_int_equal(ctx->stack.top, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_CONTEXT(test_data_are_read),
        IN_CONTEXT(test_files_read_as_a_clean_one_does),
        IN_CONTEXT(test_malformed_text_is_refused_at_its_place),
        IN_CONTEXT(test_a_long_text_reads_as_a_short_one),
        IN_CONTEXT(test_syntax_has_flags_and_positions),
        IN_CONTEXT(test_data_are_read_one_at_a_time),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
