/* results.c: walking core forms, and running programs. */
#include <stdio.h>

#include "../host/support.h"

typedef struct Text {
    char bytes[1024];
} Text;

static void add(Text *text, const char *more, size_t length)
{
    size_t used = strlen(text->bytes);
    int written =
        snprintf(text->bytes + used, sizeof text->bytes - used, "%.*s", (int)length, more);

    assert_true(used + (size_t)written < sizeof text->bytes);
}

static void add_string(Text *text, const char *more)
{
    add(text, more, strlen(more));
}

/* (kind[.] [variable] [value] child ...), from nothing but the functions that walk a tree. */
static void outline(hy_context *ctx, const hy_core *core, Text *text)
{
    static const char *const kinds[] = {
        "program", "import", "constant", "local",  "global", "set",  "define", "if",   "lambda",
        "clause",  "call",   "begin",    "letrec", "form",   "list", "binder", "datum"};
    const hy_variable *variable = hy_core_variable(core);
    const hy_syntax *value = hy_core_value(core);

    add_string(text, "(");
    add_string(text, kinds[hy_core_kind(core)]);
    add_string(text, hy_core_is_dotted(core) ? "." : "");
    if (variable || value) {
        add_string(text, " ");
        add_string(text, variable ? hy_variable_name(variable) : hy_write(ctx, value));
    }
    for (size_t i = 0; i < hy_core_count(core); i++) {
        add_string(text, " ");
        outline(ctx, hy_core_child(core, i), text);
    }
    assert_null(hy_core_child(core, hy_core_count(core)));
    add_string(text, ")");
}

static void test_each_kind_has_its_children(void **state)
{
    static const Row rows[] = {
        {"a constant", "'(a #(1))", "(constant (a #(1)))"},
        {"a definition", "(define x y)", "(define x (global y))"},
        {"an assignment", "(set! x 1)", "(set x (constant 1))"},
        {"one arm", "(if a b)", "(if (global a) (global b))"},
        {"a sequence", "(f (begin a b))", "(call (global f) (begin (global a) (global b)))"},
        {"clauses", "(case-lambda ((a) a) ((a . b) b))",
         "(lambda (clause (binder a) (local a)) (clause. (binder a) (binder b) (local b)))"},
        {"a body", "(let () (define a 1) a)", "(letrec (define a (constant 1)) (local a))"},
        {"a let", "(let ((a 1)) a)", "(call (lambda (clause (binder a) (local a))) (constant 1))"},
    };
    hy_context *ctx = open_host(NULL);

    (void)state;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Text text = {""};
        outline(ctx, last_form(ctx, hy_env_new(ctx, 0), rows[i].text), &text);
        if (strcmp(text.bytes, rows[i].want) != 0)
            fail_msg("%s: got %s", rows[i].why, text.bytes);
    }
    hy_close(ctx);
}

/* Each digit of `path` is the index of a child. */
static hy_core *descend(hy_core *core, const char *path)
{
    for (; *path; path++)
        core = hy_core_child(core, (size_t)(*path - '0'));
    assert_non_null(core);
    return core;
}

static void expect_place(hy_context *ctx, const hy_core *core, size_t line, size_t column)
{
    const hy_position *position = hy_core_position(ctx, core);

    assert_string_equal(position->file, "input");
    assert_int_equal(position->line, line);
    assert_int_equal(position->column, column);
}

static void test_variables_of_one_name_are_apart(void **state)
{
    hy_context *ctx = open_host(NULL);
    hy_core *outer = last_form(ctx, hy_env_new(ctx, 0),
                               "(define-syntax m (syntax-rules () ((_ e) (lambda (x) (set! x e)))))"
                               "\n(lambda (x)\n  (m x))");
    hy_variable *users = hy_core_variable(descend(outer, "00"));
    hy_variable *macros = hy_core_variable(descend(outer, "0100"));

    (void)state;
    assert_ptr_not_equal(users, macros);
    assert_ptr_equal(hy_core_variable(descend(outer, "0101")), macros);
    assert_ptr_equal(hy_core_variable(descend(outer, "01010")), users);
    assert_string_equal(hy_variable_name(macros), "x");
    assert_string_not_equal(hy_variable_unique_name(ctx, users),
                            hy_variable_unique_name(ctx, macros));
    assert_true(hy_variable_is_assigned(macros));
    assert_false(hy_variable_is_assigned(users));
    expect_place(ctx, outer, 2, 1);
    expect_place(ctx, descend(outer, "0101"), 3, 3);
    expect_place(ctx, descend(outer, "01010"), 3, 6);
    hy_close(ctx);
}

static void test_a_global_knows_its_library(void **state)
{
    hy_context *ctx = open_host(NULL);
    hy_core *program = hy_expand_program(
        ctx, read_all(ctx, "(library (a b) (export (rename (f g))) (import (rnrs)) (define f 1))"
                           "(import (rnrs) (a b)) (define h g)"));
    hy_variable *imported = hy_core_variable(descend(program, "20"));

    (void)state;
    assert_int_equal(hy_core_kind(program), HY_CORE_PROGRAM);
    assert_int_equal(hy_core_kind(descend(program, "0")), HY_CORE_IMPORT);
    assert_ptr_equal(hy_core_variable(descend(program, "1")), imported);
    assert_string_equal(hy_variable_name(imported), "f");
    assert_string_equal(hy_write(ctx, hy_variable_library(imported)), "(a b)");
    assert_null(hy_variable_library(hy_core_variable(descend(program, "2"))));
    hy_close(ctx);
}

static void test_a_variable_knows_who_binds_it(void **state)
{
    static const struct {
        const char *text, *path;
        hy_variable_kind kind;
        size_t column; /* of its binder, or 0 if that is not to be checked */
    } rows[] = {
        {"(lambda (a) a)", "01", HY_VARIABLE_LOCAL, 10},
        {"(define a 1) (f a)", "1", HY_VARIABLE_GLOBAL, 9},
        {"(define (car a) a) (car 1)", "0", HY_VARIABLE_GLOBAL, 10},
        {"(f 1)", "0", HY_VARIABLE_HOST, 0},
        {"(set! f 1) (f 1)", "0", HY_VARIABLE_HOST, 0},
        {"(set! f 1) (define f 2) (set! f 3) (f 1)", "0", HY_VARIABLE_GLOBAL, 0},
        {"(car 1)", "0", HY_VARIABLE_HOST, 0},
        {"(error-object? 1)", "0", HY_VARIABLE_GLOBAL, 0},
    };
    hy_context *ctx = open_host(NULL);

    (void)state;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        hy_core *form = last_form(ctx, hy_env_new(ctx, 0), rows[i].text);
        const hy_variable *variable = hy_core_variable(descend(form, rows[i].path));
        size_t column = hy_variable_position(ctx, variable)->column;

        if (hy_variable_kind_of(variable) != rows[i].kind ||
            (rows[i].column && column != rows[i].column))
            fail_msg("%s: kind %d, column %zu", rows[i].text, (int)hy_variable_kind_of(variable),
                     column);
    }
    hy_close(ctx);
}

static void test_a_host_reports_its_own_error_in_a_file(void **state)
{
    static const char path[] = "test-api-results.scm";
    hy_context *ctx = open_host(NULL);
    FILE *file = fopen(path, "w");

    (void)state;
    assert_non_null(file);
    fputs("(f 1\n   (g 2))\n", file);
    fclose(file);
    hy_core *program = hy_expand_program(ctx, hy_read_file(ctx, path));
    remove(path);

    assert_null(hy_fail(ctx, descend(program, "02"), "g takes nothing"));
    assert_int_equal(hy_last_error(ctx)->status, HY_ERR_HOST);
    assert_non_null(strstr(hy_last_error(ctx)->report,
                           "test-api-results.scm:2:4: error: g takes nothing\n   (g 2))\n   ^"));
    assert_null(hy_read_file(ctx, path));
    assert_int_equal(hy_last_error(ctx)->status, HY_ERR_HOST);
    assert_non_null(strstr(hy_last_error(ctx)->message, path));
    hy_close(ctx);
}

/* `data` is a Text for each of the two ports. */
static void expect_flat_place(const hy_flat *flat, int32_t place, const hy_position *want)
{
    assert_int_equal(place < 0 ? 0 : flat->places[place].line, want->line);
    assert_int_equal(place < 0 ? 0 : flat->places[place].column, want->column);
}

/* The program's variables, the library's and the system's count their serials apart. */
static void test_rows_tell_what_the_functions_do(void **state)
{
    hy_context *ctx = open_host(NULL);
    const char *text = "(define-library (a) (import (scheme base)) (export f g)\n"
                       "  (begin (define (f x . y) (car x)) (define (g) (f 'z))))\n"
                       "(import (scheme base) (a))\n"
                       "(define h 1) (do ((i h (+ i 1))) ((f i) (g)) (set! h (f g i)))";
    hy_core *program = hy_expand_program(ctx, read_all(ctx, text));
    const hy_flat *flat = hy_flatten(ctx, program);

    (void)state;
    assert_non_null(flat);
    assert_ptr_equal(flat->nodes[0].core, program);
    for (const hy_flat_node *row = flat->nodes; row < flat->nodes + flat->node_count; row++) {
        assert_int_equal(row->kind, hy_core_kind(row->core));
        assert_int_equal(row->is_dotted, hy_core_is_dotted(row->core));
        assert_int_equal(row->count, hy_core_count(row->core));
        assert_true(row->count == 0 || row->first > row - flat->nodes);
        for (int32_t i = 0; i < row->count; i++)
            assert_ptr_equal(flat->nodes[row->first + i].core, hy_core_child(row->core, (size_t)i));
        if (hy_core_variable(row->core))
            assert_ptr_equal(flat->variables[row->operand].variable, hy_core_variable(row->core));
        else
            assert_ptr_equal(row->operand < 0 ? NULL : flat->values[row->operand].syntax,
                             hy_core_value(row->core));
        expect_flat_place(flat, row->place, hy_core_position(ctx, row->core));
    }
    for (int32_t i = 0; i < flat->variable_count; i++) {
        const hy_flat_variable *row = &flat->variables[i];

        expect_flat_place(flat, row->place, hy_variable_position(ctx, row->variable));
        for (int32_t earlier = 0; earlier < i; earlier++)
            assert_ptr_not_equal(flat->variables[earlier].variable, row->variable);
    }
    hy_close(ctx);
}

static bool collect(int port, const char *text, size_t length, void *data)
{
    add((Text *)data + port - 1, text, length);
    return true;
}

static void test_programs_run(void **state)
{
    static const struct {
        const char *text;
        hy_status status;
        int exit_code;
        const char *output, *errors;
    } rows[] = {
        {"(define x 2) (write (* x 21))", HY_OK, 0, "42", ""},
        {"(write x)", HY_ERR_EVAL, 0, "", ""},
        {"(import (rnrs)) (display 1 (current-error-port)) (exit 3) (display 2)", HY_OK, 3, "",
         "1"},
        {"(exit #f)", HY_OK, 1, "", ""},
        {"(dynamic-wind list exit (lambda () (display 1)))", HY_OK, 0, "1", ""},
        {"(display 1) (raise 'up)", HY_ERR_EVAL, 0, "1", ""},
        {"(display 1) (if)", HY_ERR_SYNTAX, 0, "", ""},
        {"(import (scheme base)) (write 1)", HY_ERR_UNBOUND, 0, "", ""},
        {"(write (file-exists? \".\"))", HY_OK, 0, "#f", ""},
    };
    hy_context *ctx = open_host(NULL);

    (void)state;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Text ports[2] = {{""}, {""}};
        int exit_code = -1;

        hy_set_output(ctx, collect, ports);
        hy_status status = hy_run(ctx, read_all(ctx, rows[i].text), &exit_code);
        if (status != rows[i].status || (status == HY_OK && exit_code != rows[i].exit_code) ||
            strcmp(ports[0].bytes, rows[i].output) != 0 ||
            strcmp(ports[1].bytes, rows[i].errors) != 0)
            fail_msg("%s: status %d, exit code %d, output \"%s\", errors \"%s\"", rows[i].text,
                     (int)status, exit_code, ports[0].bytes, ports[1].bytes);
    }
    hy_close(ctx);
}

static void test_a_run_can_be_limited(void **state)
{
    hy_context *ctx = open_host(NULL);

    (void)state;
    expect_ok(ctx, hy_set_limit(ctx, HY_LIMIT_WORK, 1000000));
    assert_int_equal(hy_run(ctx, read_all(ctx, "(guard (e (#t 0)) (let loop () (loop)))"), NULL),
                     HY_ERR_LIMIT);
    expect_ok(ctx, hy_run(ctx, read_all(ctx, "1"), NULL));
    hy_close(ctx);
}

/* A later form may make records, or catch errors, that the host's own procedures do not know. */
static void test_an_environment_lowers_from_the_start(void **state)
{
    static const struct {
        const char *description, *text, *want;
    } rows[] = {
        {"(host h (version 1) (extends minimal))", "pair?", "pair?@"},
        {"(host h (version 1) (extends minimal))", "call/cc", "call/cc@"},
        {"(host h (version 1) (core if lambda define) (procedures pair?))", "pair?", "pair?"},
        {NULL, "pair?", "pair?"},
    };

    (void)state;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        hy_context *ctx = open_host(rows[i].description);
        hy_core *reference = last_form(ctx, hy_env_new(ctx, 0), rows[i].text);
        assert_string_equal(hy_variable_unique_name(ctx, hy_core_variable(reference)),
                            rows[i].want);
        hy_close(ctx);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_each_kind_has_its_children),
        cmocka_unit_test(test_variables_of_one_name_are_apart),
        cmocka_unit_test(test_a_global_knows_its_library),
        cmocka_unit_test(test_a_variable_knows_who_binds_it),
        cmocka_unit_test(test_a_host_reports_its_own_error_in_a_file),
        cmocka_unit_test(test_rows_tell_what_the_functions_do),
        cmocka_unit_test(test_programs_run),
        cmocka_unit_test(test_a_run_can_be_limited),
        cmocka_unit_test(test_an_environment_lowers_from_the_start),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
