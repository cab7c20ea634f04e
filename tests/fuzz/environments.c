/*
 * environments.c: any forms pass through environments that share a top level.
 *
 * A form (host ACTION NAME DATUM) at top level makes the host call the API, as the table of actions
 * says. A transformer can do the same in the middle of an expansion, as `host` is also a procedure.
 */
#include "target.h"

enum { ENVIRONMENTS = 3, TIED_DEPTH = 8 };

typedef struct World {
    hy_context *ctx;
    hy_env *env;                /* the one in use, which is among the kept */
    hy_env *kept[ENVIRONMENTS]; /* a new one replaces the oldest */
    size_t made;
} World;

/* Returns NULL on failure. */
typedef const void *Action(World *world, hy_syntax *a, hy_syntax *b);

static hy_resolver_fn resolve;

static const void *from_status(World *world, hy_status status)
{
    return status == HY_OK ? world : NULL;
}

static const void *add_environment(World *world, hy_env *env)
{
    hy_env **slot = &world->kept[world->made % ENVIRONMENTS];

    if (hy_set_resolver(world->ctx, env, resolve, world) != HY_OK ||
        hy_keep(world->ctx, env) != HY_OK)
        return NULL;
    hy_drop(world->ctx, *slot);
    world->made++;
    return world->env = *slot = env;
}

static const void *beside(World *world, hy_syntax *flags, hy_syntax *unused)
{
    (void)unused;
    return add_environment(world, hy_env_beside(world->ctx, world->env, hy_to_integer(flags) & 15));
}

static const void *use(World *world, hy_syntax *index, hy_syntax *linking)
{
    hy_env *env = world->kept[(size_t)hy_to_integer(index) % ENVIRONMENTS];

    world->env = env ? env : world->env;
    return from_status(world, hy_set_linking(world->ctx, hy_to_integer(linking) & 3));
}

static const void *print(hy_context *ctx, const hy_core *core)
{
    const char *text = hy_core_to_text(ctx, core, HY_FORMAT_SCHEME);

    return text && read_back(ctx, text) ? hy_core_to_text(ctx, core, HY_FORMAT_SOURCE_MAP) : NULL;
}

static const void *expand(World *world, hy_syntax *form, hy_syntax *unused)
{
    (void)unused;
    return print(world->ctx, hy_expand(world->ctx, world->env, hy_list(world->ctx, &form, 1)));
}

static const void *program(World *world, hy_syntax *forms, hy_syntax *unused)
{
    (void)unused;
    return print(world->ctx, hy_expand_program(world->ctx, forms));
}

static const void *check(World *world, hy_syntax *forms, hy_syntax *unused)
{
    (void)unused;
    return hy_check(world->ctx, world->env, forms, NULL);
}

static const void *export(World *world, hy_syntax *name, hy_syntax *unused)
{
    (void)unused;
    return from_status(world,
                       hy_define_library(world->ctx, world->env, hy_write(world->ctx, name)));
}

static const void *forget(World *world, hy_syntax *name, hy_syntax *unused)
{
    (void)unused;
    return from_status(world, hy_forget(world->ctx, world->env, hy_write(world->ctx, name), NULL));
}

static const void *lookup(World *world, hy_syntax *name, hy_syntax *key)
{
    const hy_meaning *meaning = hy_lookup(world->ctx, world->env, name, NULL, key);

    return meaning && meaning->variable ? hy_variable_unique_name(world->ctx, meaning->variable)
                                        : (const void *)meaning;
}

static const void *names(World *world, hy_syntax *library, hy_syntax *unused)
{
    hy_context *ctx = world->ctx;
    const hy_meaning *const *all =
        hy_names(ctx, world->env, hy_car(library) ? hy_write(ctx, library) : NULL, NULL);

    (void)unused;
    hy_collect(ctx);
    for (size_t i = 0; all && all[i] && all[i + 1]; i++)
        require(ctx, strcmp(all[i]->name, all[i + 1]->name) <= 0, "the names are in order");
    return all;
}

/* Each character near the root becomes a placeholder. */
static hy_syntax *with_placeholders(World *world, hy_syntax *form, int depth)
{
    if (hy_type_of(form) == HY_CHARACTER)
        return hy_opaque(world->ctx, &world->kept[hy_to_integer(form) % 2], NULL);
    if (depth == 0 || hy_type_of(form) != HY_PAIR)
        return form;
    return hy_cons(world->ctx, with_placeholders(world, hy_car(form), depth - 1),
                   with_placeholders(world, hy_cdr(form), depth - 1));
}

/* `links` is a list of pairs (character . datum). */
static const void *tie(World *world, hy_syntax *form, hy_syntax *links)
{
    return expand(world,
                  hy_tie(world->ctx, with_placeholders(world, form, TIED_DEPTH),
                         with_placeholders(world, links, TIED_DEPTH)),
                  NULL);
}

static const void *copy(World *world, hy_syntax *macro, hy_syntax *datum)
{
    hy_context *ctx = world->ctx;
    hy_syntax *items[] = {macro, hy_copy_of(ctx, datum, hy_opaque(ctx, world, NULL))};

    return expand(world, hy_list(ctx, items, 2), NULL);
}

static const void *apply(World *world, hy_syntax *procedure, hy_syntax *arguments)
{
    return hy_apply(world->ctx, procedure, arguments);
}

static const void *macro(World *world, hy_syntax *name, hy_syntax *procedure)
{
    hy_context *ctx = world->ctx;

    return from_status(world,
                       hy_define_lisp_macro(ctx, world->env, hy_write(ctx, name), procedure));
}

static const struct {
    const char *name;
    Action *action;
} actions[] = {
    {"beside", beside}, {"use", use},       {"expand", expand}, {"program", program},
    {"check", check},   {"export", export}, {"forget", forget}, {"lookup", lookup},
    {"names", names},   {"tie", tie},       {"copy", copy},     {"apply", apply},
    {"macro", macro},
};

/* The input chooses the arguments, so here a call may fail with HY_ERR_USAGE. */
static hy_syntax *act(hy_context *ctx, hy_syntax *arguments, void *world)
{
    const char *name = hy_write(ctx, hy_car(arguments));
    hy_syntax *rest = hy_cdr(arguments);

    for (size_t i = 0; name && i < sizeof actions / sizeof *actions; i++)
        if (strcmp(name, actions[i].name) == 0)
            return actions[i].action(world, hy_car(rest), hy_car(hy_cdr(rest)))
                       ? hy_unspecified(ctx)
                       : NULL;
    return hy_fail(ctx, NULL, "there is no such action");
}

static bool resolve(hy_context *ctx, hy_env *env, const char *name, const char *space, void *world)
{
    if (strcmp(name, "host") == 0)
        return hy_define_procedure(ctx, env, name, act, world) == HY_OK;
    if (strcmp(name, "(app)") == 0)
        return hy_define_library(ctx, env, name) == HY_OK;
    return *name != 'v' || hy_define_variable(ctx, env, name, space, NULL) == HY_OK;
}

static void take_form(World *world, hy_syntax *form)
{
    hy_context *ctx = world->ctx;
    size_t pool = hy_pool_open(ctx);
    const char *head = hy_type_of(hy_car(form)) == HY_SYMBOL ? hy_write(ctx, hy_car(form)) : NULL;

    if (head && strcmp(head, "host") == 0)
        act(ctx, hy_cdr(form), world);
    else if (!expand(world, form, NULL))
        require(ctx, *hy_last_error(ctx)->report, "a failure has a report");
    hy_pool_close(ctx, pool);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    hy_context *ctx = open_limited();
    hy_syntax *forms = hy_read(ctx, (const char *)data, size, "input");
    World world = {.ctx = ctx};

    hy_set_limit(ctx, HY_LIMIT_WORK, 100000); /* as each form has the whole allowance */
    size_t pool = hy_pool_open(ctx);
    require(ctx, add_environment(&world, hy_env_new(ctx, 0)), "the host can be set up");
    hy_pool_close(ctx, pool);
    for (; hy_type_of(forms) == HY_PAIR; forms = hy_cdr(forms))
        take_form(&world, hy_car(forms));
    hy_collect(ctx);
    hy_set_limit(ctx, HY_LIMIT_MEMORY, 0);
    hy_set_linking(ctx, 0);
    forms = hy_read(ctx, "(let ((if 7)) (or #f if))", HY_TERMINATED, NULL);
    require(ctx, hy_expand(ctx, hy_env_beside(ctx, world.env, 0), forms),
            "a neighbour still works");
    hy_close(ctx);
    return 0;
}
