/*
 * script.c: recognizing the output of a script, so that it can be expanded or run again.
 *
 * That output may begin by importing the standard procedures that the host's top level lacks. Taken
 * for a program, it would have no keyword to define with, and not even car or display.
 */
#include "base/list.h"
#include "core/catalog.h"
#include "emit/target.h"
#include "expand/builtin.h"
#include "library/library.h"
#include "syntax/spelling.h"

/* `exports` is as hyi_built_in_exports() gives it. */
static bool is_imported_by_scripts(Context *ctx, const Target *target, Value exports, Value name)
{
    Value entry = hyi_assq(ctx, exports, plain_atom(name));
    const Provision *provision = entry ? hyi_find_provision(ctx, target, cdr(entry)) : NULL;

    return provision && provision->library && is_variable(hyi_system_meaning(ctx, cdr(entry)));
}

static bool is_import_set_of_script(Context *ctx, const Target *target, Value set)
{
    if (begins_with(set, "rename") && is_pair(cdr(set)))
        set = cadr(set);
    if (!begins_with(set, "only") || list_length(ctx, set) == NOT_A_LIST || !is_pair(cdr(set)) ||
        (!begins_with(cadr(set), "rnrs") && !begins_with(cadr(set), "scheme")))
        return false;
    Value exports = hyi_built_in_exports(ctx, hyi_parse_library_name(ctx, cadr(set)).key->text);
    Value names = cddr(set);
    while (exports && names != V_NIL && is_imported_by_scripts(ctx, target, exports, car(names)))
        names = cdr(names);
    return names == V_NIL && cddr(set) != V_NIL;
}

bool hyi_is_output_of_script(Context *ctx, Value forms)
{
    Value sets = cdr(car(forms));

    if (!is_pair(sets) || list_length(ctx, sets) == NOT_A_LIST ||
        (!begins_with(car(sets), "only") && !begins_with(car(sets), "rename")) ||
        (cdr(forms) != V_NIL && begins_with(cadr(forms), "import")))
        return false;
    const Target *target = hyi_target_for(ctx, DIALECT_SCRIPT);
    while (sets != V_NIL && is_import_set_of_script(ctx, target, car(sets)))
        sets = cdr(sets);
    return sets == V_NIL && target->imports == IMPORT_AS_NEEDED;
}
