/* requirement.c: cond-expand's requirements and R6RS's version references. */
#include "library/requirement.h"

#include "base/fail.h"
#include "base/list.h"
#include "emit/link.h"
#include "emit/state.h"
#include "emit/target.h"
#include "eval/primitive.h"
#include "library/library.h"
#include "library/state.h"
#include "syntax/spelling.h"
#include "syntax/writer.h"

typedef bool Atom(Context *ctx, Value requirement, Value subject);

static _Noreturn void fail_requirement(Context *ctx, Value requirement, const char *what)
{
    hyi_fail(ctx, HY_ERR_SYNTAX, requirement, "%s is not %s", hyi_show(ctx, requirement), what);
}

static bool is_connective(Context *ctx, Value requirement)
{
    if (begins_with(requirement, "not"))
        return list_length(ctx, requirement) == 2;
    return (begins_with(requirement, "and") || begins_with(requirement, "or")) &&
           list_length(ctx, requirement) != NOT_A_LIST;
}

/* The stack holds each open connective with its operands still to be tested. */
static bool holds(Context *ctx, Value requirement, Atom *atom, Value subject)
{
    size_t base = ctx->stack.top;

    for (;;) {
        bool truth = !begins_with(requirement, "or");

        spend(ctx, 4);
        if (!is_connective(ctx, requirement)) {
            truth = atom(ctx, requirement, subject);
        } else if (cdr(requirement) != V_NIL) {
            push(ctx, requirement);
            push(ctx, cddr(requirement));
            requirement = cadr(requirement);
            continue;
        }
        for (requirement = NULL; !requirement && ctx->stack.top > base;) {
            Value *open = &ctx->stack.items[ctx->stack.top - 2];
            if (open[1] != V_NIL && truth == begins_with(open[0], "and")) {
                requirement = car(open[1]);
                open[1] = cdr(open[1]);
            } else {
                truth = begins_with(open[0], "not") ? !truth : truth;
                ctx->stack.top -= 2;
            }
        }
        if (!requirement)
            return truth;
    }
}

/* ---- Features ---- */

static void add_feature(Context *ctx, ListBuilder *features, Table *known, Value name)
{
    Symbol *symbol = plain_atom(name);

    if (!hyi_table_get(known, symbol))
        append_item(ctx, features, symbol);
    hyi_table_put(ctx, known, symbol, V_TRUE);
}

/* The first few are the expander's; the rest are assumed of a host that is not described. */
static Value present_features(Context *ctx)
{
    enum { OWN_FEATURES = 5 };
    static const char standard[][28] = {
        "r7rs",         "hygiene", "libhygiene",   "syntax-case", "custom-macro-transformers",
        "exact-closed", "ratios",  "full-unicode", "ieee-float"};
    const Target *host = ctx->emit->host;
    Value clauses = host ? hyi_target_clauses(ctx, host, "features") : V_NIL;
    ListBuilder features = EMPTY_LIST;
    Table *known = hyi_table_new(ctx);

    for (size_t i = 0; i < (host ? OWN_FEATURES : COUNT_OF(standard)); i++)
        add_feature(ctx, &features, known, hyi_symbol(ctx, standard[i]));
    for (; clauses != V_NIL; clauses = cdr(clauses))
        for (Value names = cdr(car(clauses)); names != V_NIL; names = cdr(names))
            add_feature(ctx, &features, known, car(names));
    for (Value added = ctx->library->features; added != V_NIL; added = cdr(added))
        add_feature(ctx, &features, known, car(added));
    return features.head;
}

static Value list_features(Context *ctx, size_t count, Value *arguments)
{
    (void)count, (void)arguments;
    return present_features(ctx);
}

const PrimitiveSpec hyi_requirement_primitives[] = {
    {"features", list_features, 0, 0, 0},
    {0},
};

/* ---- (library name) ---- */

/* What the libraries of macro systems export is for transformers, and needs nothing of a host. */
static bool target_has_exports(Context *ctx, const LibraryName *name, const Unit *library)
{
    if (library->kind != UNIT_SYSTEM || begins_with(name->syntax, "hygiene") ||
        begins_with(name->syntax, "srfi"))
        return true;
    return hyi_can_provide(ctx, hyi_present_target(ctx), library->exports);
}

/* Push the names in the import declarations of a library that is not expanded yet. */
static void push_imported_names(Context *ctx, Value form)
{
    for (Value rest = cddr(form); rest != V_NIL; rest = cdr(rest))
        if (begins_with(car(rest), "import") && list_length(ctx, car(rest)) != NOT_A_LIST)
            for (Value sets = cdr(car(rest)); sets != V_NIL; sets = cdr(sets))
                push(ctx, hyi_imported_name(ctx, car(sets), NULL));
}

static bool has_accepted_version(Context *ctx, const LibraryName *name, const Library *library)
{
    Value version = library->form ? hyi_parse_library_name(ctx, cadr(library->form)).version
                                  : library->unit->version;

    return hyi_accepts_version(ctx, name->version, hyi_parse_version(ctx, version));
}

/* It must be there, as must all that it imports in turn. Nothing is expanded to find that out. */
static bool can_import(Context *ctx, Value syntax)
{
    Table *seen = hyi_table_new(ctx);
    size_t base = ctx->stack.top;
    bool works = true;

    for (push(ctx, syntax); works && ctx->stack.top > base;) {
        LibraryName name = hyi_parse_library_name(ctx, pop(ctx));
        Library *library = hyi_seek_library(ctx, &name);

        works = library && has_accepted_version(ctx, &name, library);
        if (!works || hyi_table_get(seen, library))
            continue;
        hyi_table_put(ctx, seen, library, V_TRUE);
        if (library->form)
            push_imported_names(ctx, library->form);
        else if (name.syntax == syntax)
            works = target_has_exports(ctx, &name, library->unit);
    }
    ctx->stack.top = base;
    return works;
}

static bool has_feature(Context *ctx, Value requirement, Value features)
{
    if (is_identifier(requirement))
        return hyi_list_has(ctx, features, symbol_of(requirement));
    if (!begins_with(requirement, "library") || list_length(ctx, requirement) != 2)
        fail_requirement(ctx, requirement, "a feature requirement");
    return can_import(ctx, cadr(requirement));
}

Value hyi_choose_clause(Context *ctx, Value form)
{
    Value features = present_features(ctx);

    for (Value clauses = cdr(form); clauses != V_NIL; clauses = cdr(clauses)) {
        Value clause = car(clauses);
        if (!is_pair(clause) || list_length(ctx, clause) == NOT_A_LIST)
            fail_requirement(ctx, clause, "a clause of cond-expand");
        bool is_else = begins_with(clause, "else");
        if (is_else && cdr(clauses) != V_NIL)
            hyi_fail(ctx, HY_ERR_SYNTAX, clause, "the else clause of cond-expand must be the last");
        if (is_else || holds(ctx, car(clause), has_feature, features))
            return cdr(clause);
    }
    return V_NIL;
}

/* ---- Versions ---- */

static bool accepts_part(Context *ctx, Value reference, Value part)
{
    bool at_least = begins_with(reference, ">="), at_most = begins_with(reference, "<=");
    Value bound =
        (at_least || at_most) && list_length(ctx, reference) == 2 ? cadr(reference) : reference;

    if (!is_fixnum(bound) || fixnum_value(bound) < 0)
        fail_requirement(ctx, reference, "a part of a version reference");
    return bound == part || (fixnum_value(part) > fixnum_value(bound) ? at_least : at_most);
}

static bool accepts_parts(Context *ctx, Value reference, Value version)
{
    if (list_length(ctx, reference) == NOT_A_LIST)
        fail_requirement(ctx, reference, "a version reference");
    for (; reference != V_NIL; reference = cdr(reference), version = cdr(version))
        if (version == V_NIL || !holds(ctx, car(reference), accepts_part, car(version)))
            return false;
    return true;
}

bool hyi_accepts_version(Context *ctx, Value reference, Value version)
{
    return holds(ctx, reference, accepts_parts, version);
}
