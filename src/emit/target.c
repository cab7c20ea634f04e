/* target.c: questions about a host. */
#include "emit/target.h"

#include <string.h>

#include "base/fail.h"
#include "base/unicode.h"
#include "core/catalog.h"
#include "emit/state.h"
#include "scope/scope.h"
#include "syntax/spelling.h"

enum { DIALECT_PREFIX = sizeof "r7rs:" - 1 };

Value hyi_built_in_description(Context *ctx, Value culprit, const char *name, bool as_syntax)
{
    Value text = hyi_catalog_read(ctx, SECTION_TARGETS, name, as_syntax ? source_mark(ctx) : NULL);

    if (!text)
        hyi_fail(
            ctx, HY_ERR_TARGET, culprit,
            "unknown target %s: the built-in ones are r6rs, r7rs, chez, guile, script and minimal",
            name);
    return text;
}

Target *hyi_target_for(Context *ctx, Dialect dialect)
{
    static const char names[][8] = {[DIALECT_SCRIPT] = "script",
                                    [DIALECT_R6RS] = "r6rs",
                                    [DIALECT_R7RS] = "r7rs",
                                    [DIALECT_CHEZ] = "chez"};

    if (ctx->emit->host)
        return ctx->emit->host;
    if (!ctx->emit->targets)
        ctx->emit->targets = new_array(ctx, T_PRIVATE, COUNT_OF(names), NULL);
    dialect = host_evaluates(ctx) ? DIALECT_SCRIPT : dialect; /* it has one top level for all */
    Value *target = &ctx->emit->targets->items[dialect];
    if (!*target)
        *target = hyi_read_target(ctx, hyi_built_in_description(ctx, NULL, names[dialect], false));
    return *target;
}

/* While a unit waits for a library, the rest of its work lies at the bottom of the tasks. */
Dialect hyi_present_dialect(const Context *ctx)
{
    const Activity *outermost = ctx->activity;

    while (outermost && outermost->outer)
        outermost = outermost->outer;
    const Task *task = ctx->task_count > 0 ? ctx->tasks : outermost ? &outermost->task : NULL;
    return task && task->scope ? target_dialect(task->scope->top->unit) : DIALECT_SCRIPT;
}

Target *hyi_present_target(Context *ctx)
{
    return hyi_target_for(ctx, hyi_present_dialect(ctx));
}

/* A program is read before its imports choose its target, so its text must tell. */
const Table *hyi_lexemes_for(Context *ctx, const char *text)
{
    static const char signs[][16] = {"#!chezscheme", "(chezscheme)", "(scheme)"};

    for (size_t i = 0; !ctx->emit->host && i < COUNT_OF(signs); i++) {
        spend(ctx, strlen(text) / 32);
        if (strstr(text, signs[i]))
            return hyi_read_target(ctx, hyi_built_in_description(ctx, NULL, "chez", false))
                ->lexemes;
    }
    return hyi_present_target(ctx)->lexemes;
}

bool hyi_has_whole_library(const Target *target, const Symbol *key)
{
    for (Value rest = target->libraries; rest != V_NIL; rest = cdr(rest))
        if (((const Provision *)car(rest))->spelling == key)
            return true;
    return false;
}

Value hyi_target_clauses(Context *ctx, const Target *target, const char *keyword)
{
    Value found = V_NIL;

    for (Value rest = target->clauses; rest != V_NIL; rest = cdr(rest)) {
        spend(ctx, 1);
        if (begins_with(car(rest), keyword))
            found = cons(ctx, car(rest), found);
    }
    return found;
}

Symbol *hyi_host_spelling(Context *ctx, const Target *target, Symbol *spelling)
{
    if (target->folds_case) {
        Buffer *folded = hyi_buffer_new(ctx);
        hyi_add_folded(ctx, folded, spelling->text, symbol_length(spelling));
        return hyi_intern_buffer(ctx, folded);
    }
    return interned(ctx, spelling);
}

void hyi_reserve(Context *ctx, Target *target, Symbol *spelling)
{
    hyi_table_put(ctx, target->reserved, hyi_host_spelling(ctx, target, spelling),
                  RESERVED_EVERYWHERE);
}

const char *hyi_core_form_name(CoreForm form)
{
    static const char names[CORE_FORM_COUNT][24] = {
        [CORE_QUOTE] = "quote",
        [CORE_IF] = "if",
        [CORE_SET] = "set!",
        [CORE_LAMBDA] = "lambda",
        [CORE_BEGIN] = "begin",
        [CORE_DEFINE] = "define",
        [CORE_LETREC] = "letrec*",
        [CORE_CASE_LAMBDA] = "case-lambda",
        [CORE_RECORD] = "r7rs:define-record-type",
        [CORE_PARAMETERIZE] = "parameterize",
        [CORE_DELAY] = "delay",
        [CORE_DELAY_FORCE] = "delay-force",
    };

    return names[form];
}

const char *hyi_standard_spelling(const char *name)
{
    bool prefixed =
        has_prefix(name, "r6rs:") || has_prefix(name, "r7rs:") || has_prefix(name, "chez:");

    return prefixed ? name + DIALECT_PREFIX : name;
}

CoreForm hyi_core_form_called(const char *name)
{
    CoreForm form = CORE_QUOTE;

    while (form < CORE_FORM_COUNT &&
           !same_text(hyi_standard_spelling(hyi_core_form_name(form)), name))
        form++;
    return form;
}

/* R7RS gives these procedures further arguments. */
static size_t plain_arity(const char *name)
{
    static const struct {
        char name[16];
        unsigned char arity;
    } extended[] = {
        {"map", 2},          {"for-each", 2},        {"vector-map", 2},   {"vector-for-each", 2},
        {"member", 2},       {"string-for-each", 2}, {"assoc", 2},        {"string->list", 1},
        {"vector->list", 1}, {"vector-fill!", 2},    {"string-copy", 1},  {"string-fill!", 2},
        {"utf8->string", 1}, {"bytevector-copy", 1}, {"string->utf8", 1},
    };

    for (size_t i = 0; i < COUNT_OF(extended); i++)
        if (same_text(extended[i].name, name))
            return extended[i].arity;
    return 0;
}

size_t hyi_shared_arity(const char *name)
{
    return has_prefix(name, "r7rs:") ? plain_arity(name + DIALECT_PREFIX) : 0;
}

static Provision *provision_in_library(Context *ctx, const Provision *whole, Symbol *name)
{
    Value exports = hyi_built_in_exports(ctx, whole->spelling->text);

    for (; exports != V_NIL; exports = cdr(exports)) {
        if (cdr(car(exports)) == name) {
            Provision *found = NEW(ctx, T_PRIVATE, Provision);
            *found = (Provision){found->header, name, car(car(exports)), whole->library, 0};
            return found;
        }
    }
    return NULL;
}

Provision *hyi_find_provision(Context *ctx, const Target *target, Symbol *name)
{
    Provision *named = hyi_table_get(target->named, name);

    for (Value rest = target->libraries; rest != V_NIL; rest = cdr(rest)) {
        const Provision *whole = car(rest);
        if (named && named->rank > whole->rank)
            break;
        spend(ctx, 100);
        Provision *found = provision_in_library(ctx, whole, name);
        if (found)
            return found;
    }
    if (named || !plain_arity(name->text))
        return named && named->spelling ? named : NULL;
    const char *extended = hyi_format(ctx, "r7rs:%s", name->text);
    return hyi_find_provision(ctx, target, hyi_symbol(ctx, extended));
}

static bool is_described(Context *ctx, const Target *target, const char *name)
{
    CoreForm form = hyi_core_form_called(name);

    if (form < CORE_FORM_COUNT)
        return target->keywords->items[form] != NULL;
    return hyi_find_provision(ctx, target, hyi_symbol(ctx, name)) != NULL;
}

/*
 * The members of a family share a representation, so they come all from the host or all from
 * support code. The first family, which must agree with the expander, is never the host's, as
 * %match is no name that it can have.
 */
static const struct {
    unsigned char family;
    char name[31];
} family_members[] = {
    {1, "%match"},
    {1, "features"},
    {1, "identifier?"},
    {1, "syntax->datum"},
    {1, "datum->syntax"},
    {1, "bound-identifier=?"},
    {1, "free-identifier=?"},
    {1, "generate-temporaries"},
    {1, "make-variable-transformer"},
    {1, "syntax-violation"},
    {1, "syntax->list"},
    {1, "syntax->vector"},
    {1, "make-compile-time-value"},
    {1, "chez:compile-time-value?"},
    {1, "chez:compile-time-value-value"},
    {1, "chez:syntax-error"},
    {1, "chez:syntax->annotation"},
    {2, "delay"},
    {2, "delay-force"},
    {2, "force"},
    {2, "make-promise"},
    {2, "promise?"},
    {3, "parameterize"},
    {3, "make-parameter"},
    {4, "values"},
    {4, "call-with-values"},
    {5, "raise"},
    {5, "raise-continuable"},
    {5, "with-exception-handler"},
};

bool hyi_host_has(Context *ctx, const Target *target, const char *name)
{
    unsigned family = 0;

    for (size_t i = 0; i < COUNT_OF(family_members) && !family; i++)
        if (same_text(family_members[i].name, name))
            family = family_members[i].family;
    if (!family)
        return is_described(ctx, target, name);
    for (size_t i = 0; i < COUNT_OF(family_members); i++)
        if (family_members[i].family == family &&
            !is_described(ctx, target, family_members[i].name))
            return false;
    return true;
}
