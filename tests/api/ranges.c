/* ranges.c: ends, templates, and the notes of errors. */
#include "../host/support.h"

/* What `range` covers of `text`, which is one line of ASCII; "" if it is unknown. */
static const char *covered(const char *text, hy_range range)
{
    static char part[96];

    snprintf(part, sizeof part, "%.*s", (int)(range.end.column - range.start.column),
             text + (range.start.file ? range.start.column - 1 : 0));
    return part;
}

static void test_each_datum_has_its_end(void **state)
{
    static const char *const data[] = {
        "name",         "|a ) b|",           "\"a \\\" )\"", "(a [b] . c)",
        "#(a (b))",     "#u8(1 2)",          "'(a)",         "#`(a #,@b)",
        "' #;(x) y",    "(#\\) #\\( #\\a)",  "(#| ) |# a)",  "(a #;(b))",
        "(#f(a))",      "(#0=(a) #0#)",      "a\\x41;b",     "1.5",
        "12",           "#\\space",          "#true",        "( )",
        "(1.5|53 |a|)", "(\"#|\" #\\; \"\")"};
    hy_context *ctx = open_host(NULL);
    char text[100];

    (void)state;
    for (size_t i = 0; i < COUNT_OF(data); i++) {
        snprintf(text, sizeof text, "(f %s g)", data[i]);
        hy_syntax *holder = hy_cdr(hy_car(read_all(ctx, text)));
        const hy_origin *origin = hy_origin_of(ctx, hy_car(holder));
        if (!origin->range.start.file)
            origin = hy_origin_of(ctx, holder);
        assert_string_equal(covered(text, origin->range), data[i]);

        /* An error finds the end without an index. */
        hy_fail(ctx, hy_car(read_all(ctx, text)), "no");
        assert_int_equal(hy_last_error(ctx)->end.column, strlen(text) + 1);
    }
    hy_close(ctx);
}

static void list_origins(hy_context *ctx, const hy_core *core, const char *text, char *out)
{
    const hy_origin *origin = hy_origin_of(ctx, core);

    if (hy_core_count(core) == 0) {
        out += strlen(out);
        out += snprintf(out, 100, " %s", covered(text, origin->range));
        if (origin->template_range.start.file)
            snprintf(out, 100, "/%s", covered(text, origin->template_range));
    }
    for (size_t i = 0; i < hy_core_count(core); i++)
        list_origins(ctx, hy_core_child(core, i), text, out);
}

#define M(template) "(define-syntax m (syntax-rules () ((_ e) " template "))) "

static void test_nodes_tell_their_text_and_their_template(void **state)
{
    static const Row rows[] = {
        {"constants", "(f 1 1 #t \"s\" 2.5 'a)", " f 1 1 #t \"s\" 2.5 'a"},
        {"values", "(let ((a 1)) (define b #\\b) (if 2 3) 4)", " a #\\b 2 3 4 1"},
        {"names", M("(lambda (t) (g t e))") "(m x)", " (m x)/t (m x)/g (m x)/t x"},
        {"strings", M("(g \"a\" e)") "(m \"b\")", " (m \"b\")/g (m \"b\")/\"a\" \"b\""},
    };
    hy_context *ctx = open_host(NULL);

    (void)state;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        char got[1024] = "";
        hy_core *form = last_form(ctx, hy_env_new(ctx, 0), rows[i].text);

        list_origins(ctx, form, rows[i].text, got);
        assert_string_equal(got, rows[i].want);
    }
    hy_close(ctx);
}

/* Expands into a string of what its use covers of the text in `data`, and what its template does.
 */
static hy_syntax *tell_origin(hy_context *ctx, hy_call *call, hy_syntax *form, void *data)
{
    const hy_origin *origin = hy_origin_of(ctx, call);
    char told[200];

    (void)form;
    size_t length = (size_t)snprintf(told, 100, "%s/", covered(data, origin->range));
    snprintf(told + length, 100, "%s", covered(data, origin->template_range));
    return hy_string(ctx, told, HY_TERMINATED);
}

static void test_a_macro_is_told_where_it_is_used(void **state)
{
    static const Row rows[] = {
        {"by the user", "(begin (here 1))", "(here 1)/"},
        {"in an operand", M("(begin e)") "(m (here))", "(here)/"},
        {"in a template", M("(here e)") "(m 1)", "(m 1)/(here e)"},
        {"through two", M("(here e)") "(let-syntax ((n (syntax-rules () ((_) (m 1))))) (n))",
         "(n)/(here e)"},
    };
    hy_context *ctx = open_host(NULL);

    (void)state;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        hy_env *env = hy_env_new(ctx, 0);

        expect_ok(ctx, hy_define_macro(ctx, env, "here", tell_origin, (void *)rows[i].text));
        assert_string_equal(hy_text(ctx, hy_core_value(last_form(ctx, env, rows[i].text)), NULL),
                            rows[i].want);
    }
    hy_close(ctx);
}

/* Its source is otherwise dead, and far from the start of all text. */
static void test_a_template_outlasts_its_macro(void **state)
{
    enum { PADDING = 7 << 20 };
    hy_context *ctx = open_host(NULL);
    hy_env *env = hy_env_new(ctx, 0);
    char *blanks = memset(malloc(PADDING), ' ', PADDING);

    (void)state;
    size_t pool = hy_pool_open(ctx);
    hy_read(ctx, blanks, PADDING, "blanks");
    free(blanks);
    assert_non_null(hy_expand(ctx, env, hy_read(ctx, M("(g e)"), HY_TERMINATED, "macro")));
    hy_core *call = last_form(ctx, env, "(m 1)");
    expect_ok(ctx, hy_keep(ctx, call));
    last_form(ctx, env, "(define m 0)");
    hy_pool_close(ctx, pool);
    hy_range template = hy_origin_of(ctx, call)->template_range;
    assert_string_equal(template.start.file, "macro");
    assert_string_equal(covered(M("(g e)"), template), "(g e)");
    hy_close(ctx);
}

static void test_a_host_gives_ranges(void **state)
{
    hy_context *ctx = open_host(NULL);
    hy_syntax *name = hy_symbol(ctx, "if", HY_TERMINATED);

    (void)state;
    for (size_t line = 1; line < 100; line++) {
        hy_range range = {{"f", line, 2}, {"f", line + 1, 3}};
        hy_syntax *start = hy_located(ctx, name, "g", 4, 5);
        hy_syntax *form = hy_located_range(ctx, hy_list(ctx, &name, 1), &range);

        assert_int_equal(hy_origin_of(ctx, start)->range.end.column, 5);
        assert_null(hy_expand_program(ctx, hy_list(ctx, &form, 1)));
        assert_string_equal(hy_last_error(ctx)->end.file, "f");
        assert_int_equal(hy_last_error(ctx)->end.line, line + 1);
    }
    assert_null(hy_located_range(ctx, name, NULL));
    assert_int_equal(hy_last_error(ctx)->status, HY_ERR_USAGE);
    hy_close(ctx);
}

#define REFUSING                                                                             \
    "(define-syntax r (lambda (x) (syntax-case x () ((_ a b) (syntax-violation #f \"no\" x " \
    "#'b))))) "

static void test_an_error_covers_its_culprit(void **state)
{
    static const Row rows[] = {
        {"a form", "(f (if) 1)", "(if)"},
        {"an empty list", "(f () ( ))", "()"},
        {"a binder", "(lambda (a 12) a)", "12"},
        {"a clause", "(cond (a 1) #true)", "#true"},
        {"a moved constant", REFUSING M("(r 0 e)") "(m #\\a)", "#\\a"},
        {"a constant that is there twice", REFUSING "(r 1 1)", "(r 1 1)"},
        {"a template's constant", REFUSING M("(r e 1)") "(m 1)", "(m 1)"},
        {"a string", REFUSING M("(r 0 e)") "(m \"a\")", "\"a\""},
        {"an unclosed list", "(a (b)", "("},
    };
    hy_context *ctx = open_host(NULL);

    (void)state;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        assert_null(hy_expand_program(ctx, read_all(ctx, rows[i].text)));
        const hy_error *error = hy_last_error(ctx);
        assert_string_equal(covered(rows[i].text, (hy_range){error->position, error->end}),
                            rows[i].want);
    }
    hy_close(ctx);
}

/* `want` is the line and the column of the note. */
static void test_indentation_places_a_missing_parenthesis(void **state)
{
    static const Row rows[] = {
        {"at the end", "(f (g 1) ; c\n\n", "1:9"},
        {"before the next form", "(define (f)\n  (g 1)\n\n(define x 1)", "2:8"},
        {"of formals", "(define (f x\n  (g x))\n(f 1)", "1:13"},
        {"of bindings", "(define (f)\n  (let ((a 1)\n        (b 2)\n    a))\n(f)", "3:14"},
        {"of a test", "(define (f)\n  (if (> a 1\n      b\n      c))", "2:13"},
        {"after a hanging list", "(define (f)\n  (g (lambda ()\n    1))\n  (h 2\n  3)", "4:7"},
        {"in a library", "(library (a)\n(define (f)\n  (g 1)\n(define x 1)\n)", "3:8"},
        {"after a long string", "(f \"a\nb\" c\n(g)", "2:5"},
        {"with tabs", "  (f\n\t(g 1\n\t2)", "2:6"},
    };
    hy_context *ctx = open_host(NULL);
    char got[64];

    (void)state;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        assert_null(read_all(ctx, rows[i].text));
        const hy_position *place = &hy_last_error(ctx)->notes[0]->position;
        snprintf(got, sizeof got, "%zu:%zu", place->line, place->column);
        if (strcmp(got, rows[i].want) != 0)
            fail_msg("%s: got %s, wanted %s", rows[i].why, got, rows[i].want);
    }
    hy_close(ctx);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_each_datum_has_its_end),
        cmocka_unit_test(test_nodes_tell_their_text_and_their_template),
        cmocka_unit_test(test_a_macro_is_told_where_it_is_used),
        cmocka_unit_test(test_a_template_outlasts_its_macro),
        cmocka_unit_test(test_a_host_gives_ranges),
        cmocka_unit_test(test_an_error_covers_its_culprit),
        cmocka_unit_test(test_indentation_places_a_missing_parenthesis),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
