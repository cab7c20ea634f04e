/* rules.c: syntax-rules. As a transformer it needs no evaluator: its rules are run directly. */
#include "expand/use.h"
#include "macro/syntax_case.h"
#include "macro/transformer.h"
#include "pattern/image.h"
#include "syntax/writer.h"

/* The keyword's data is a chain of patterns, each with its template. */
static Value transform_by_rules(Context *ctx, Task *task, Keyword *keyword)
{
    size_t base = ctx->stack.top;
    const Pattern *rule =
        keyword->data ? hyi_match(ctx, keyword->data, task->form, task->scope) : NULL;

    if (rule) {
        note_rule(ctx, rule);
        return insert_template(ctx, rule->template, base, &(Renamer){0});
    }
    if (!is_pair(task->form))
        hyi_fail(ctx, HY_ERR_SYNTAX, task->form, "%s is a macro, not a variable",
                 spelling(task->form));
    hyi_fail_no_rule(ctx, task, keyword->data);
}

typedef enum RulesKind { RULES_R6RS, RULES_R7RS, RULES_SRFI_149, RULES_FENDERS } RulesKind;

/* Set up `grammar` from the start of task->form, check the rules, and return them. */
static Value parse_rules(Context *ctx, const Task *task, Grammar *grammar)
{
    RulesKind kind = (RulesKind)hyi_form_variant(ctx, task);
    Value rest = cdr(task->form);

    *grammar = hyi_grammar_at(ctx, task);
    grammar->evaluated = false;
    grammar->outermost = kind == RULES_SRFI_149;
    if (kind != RULES_R6RS && is_identifier(car(rest)) && cdr(rest) != V_NIL) {
        grammar->ellipsis = car(rest);
        grammar->is_ellipsis_lexical = false;
        rest = cdr(rest);
    }
    expect_list(ctx, task, car(rest), 0, MANY);
    hyi_set_literals(ctx, grammar, car(rest), kind != RULES_R6RS);
    for (Value rules = cdr(rest); rules != V_NIL; rules = cdr(rules)) {
        expect_list(ctx, task, car(rules), 2, kind == RULES_FENDERS ? 3 : 2);
        Value pattern = car(car(rules));
        if (!is_pair(pattern) || (kind == RULES_R6RS && !is_identifier(car(pattern))))
            hyi_fail(ctx, HY_ERR_SYNTAX, position_of(pattern) ? pattern : car(rules),
                     "the pattern of a rule must be a list that begins with a keyword, not %s",
                     hyi_show(ctx, pattern));
    }
    return cdr(rest);
}

static void specify_rules(Context *ctx, Task *task)
{
    Grammar grammar;
    Value rules = parse_rules(ctx, task, &grammar);
    Value compiled = V_NIL;
    Keyword *keyword = specified_keyword(task);

    for (size_t number = 1; rules != V_NIL; rules = cdr(rules), number++) {
        Pattern *pattern = hyi_compile_pattern(ctx, &grammar, car(car(rules)), true);
        grammar.variables = pattern->variables;
        pattern->rule = number;
        pattern->template =
            hyi_compile_template(ctx, &grammar, cadr(car(rules)), pattern->slot_count);
        compiled = cons(ctx, pattern, compiled);
    }
    keyword->data = hyi_chain_patterns(compiled);
    keyword->transform = transform_by_rules;
}

static void expand_rules(Context *ctx, Task *task)
{
    Grammar grammar;
    Value rules = parse_rules(ctx, task, &grammar);

    hyi_rules_as_procedure(ctx, task, &grammar, rules);
}

/* Only the evaluator can run a fender. */
static void specify_rules_with_fenders(Context *ctx, Task *task)
{
    Grammar grammar;
    Value rules = parse_rules(ctx, task, &grammar);

    while (rules != V_NIL && cddr(car(rules)) == V_NIL)
        rules = cdr(rules);
    if (rules == V_NIL)
        specify_rules(ctx, task);
    else
        go_on(task, expand_rules, task->form, hyi_evaluate_transformer_later(ctx, task), 0);
}

#define RULES_USAGE "(literal ...) (pattern template) ..."

const FormSpec hyi_rules_forms[] = {
    {"r6rs:syntax-rules", RULES_USAGE, 1, MANY, .variant = RULES_R6RS, .expand = expand_rules,
     .specify = specify_rules},
    {"r7rs:syntax-rules", "[ellipsis] " RULES_USAGE, 1, MANY, .variant = RULES_R7RS,
     .expand = expand_rules, .specify = specify_rules},
    {"srfi-149:syntax-rules", "[ellipsis] " RULES_USAGE, 1, MANY, .variant = RULES_SRFI_149,
     .is_extension = true, .expand = expand_rules, .specify = specify_rules},
    {"fenders:syntax-rules", "(literal ...) (pattern [fender] template) ...", 1, MANY,
     .variant = RULES_FENDERS, .expand = expand_rules, .specify = specify_rules_with_fenders},
    {"...", .auxiliary = AUX_ELLIPSIS},
    {"_", .auxiliary = AUX_UNDERSCORE},
    {0},
};
