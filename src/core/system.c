/* system.c: the variables that are built in. */
#include "core/system.h"

#include <string.h>

#include "base/table.h"
#include "core/state.h"
#include "scope/scope.h"

Unit *hyi_system_unit(Context *ctx)
{
    if (!ctx->core->system) {
        Unit *unit = hyi_new_unit(ctx, UNIT_SYSTEM, DIALECT_R7RS);
        unit->top = hyi_top_new(ctx, unit);
        ctx->core->system = unit;
    }
    return ctx->core->system;
}

/* By the convention that the names of Scheme's procedures keep. */
static bool may_change_lists(const Symbol *name)
{
    static const char other_types[][8] = {"vector", "string", "table", "box"};
    bool may = symbol_length(name) > 0 && name->text[symbol_length(name) - 1] == '!';

    for (size_t i = 0; may && i < COUNT_OF(other_types); i++)
        may = !strstr(name->text, other_types[i]);
    return may;
}

Variable *hyi_system_variable(Context *ctx, Symbol *name)
{
    Table *variables = hyi_table_in(ctx, &ctx->core->variables);
    Variable *variable = hyi_table_get(variables, name);

    if (!variable) {
        variable = hyi_new_global(ctx, hyi_system_unit(ctx), name);
        if (may_change_lists(name))
            set_flag(variable, VARIABLE_CHANGES_LISTS);
        hyi_table_put(ctx, variables, name, variable);
    }
    return variable;
}

Variable *hyi_system_named(Context *ctx, const char *name)
{
    return hyi_system_variable(ctx, hyi_symbol(ctx, name));
}

Node *hyi_system_call(Context *ctx, Position place, const char *name, size_t count)
{
    return new_call(ctx, place, hyi_system_named(ctx, name), count);
}

const char *hyi_public_name(const char *internal)
{
    const char *colon = strchr(internal, ':');

    return colon ? colon + 1 : internal + (*internal == '%');
}

Variable *hyi_common_variable(Context *ctx, Common which)
{
    static const char names[][16] = {
        [COMMON_CONS] = "cons",     [COMMON_LIST] = "list",
        [COMMON_APPEND] = "append", [COMMON_LIST_TO_VECTOR] = "list->vector",
        [COMMON_EQV] = "eqv?",      [COMMON_MEMV] = "memv",
        [COMMON_MATCH] = "%match",  [COMMON_FILL] = "%fill",
        [COMMON_TEMPORARY] = "t",   [COMMON_LOOP] = "loop",
    };

    if (!ctx->core->common[which])
        ctx->core->common[which] = hyi_system_named(ctx, names[which]);
    return ctx->core->common[which];
}
