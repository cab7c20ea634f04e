/*
 * readable.c: let, named let and definitions, in the place of the core forms that they stand for.
 *
 * This comes after the variables are named. No form that it makes has a wider scope than the one
 * that it replaces, so the names stay right. A node is rewritten after its children.
 */
#include "emit/linker.h"

typedef struct Resugarer {
    Context *ctx;
    Linker *linker;
    Symbol *let;
    bool has_used_let;
    /* From the variable of a loop to #f once its operands are reached, and #t if they use it. */
    Table *loops;
} Resugarer;

/* Whether `node` is (letrec* ((name (lambda (variable ...) body))) result). */
static bool binds_one_procedure(const Node *node)
{
    return node->kind == HY_CORE_LETREC && child_count(node) == 2 &&
           node->children[0]->kind == HY_CORE_DEFINE && sole_clause(node->children[0]->children[0]);
}

static bool is_name_of(const Node *reference, const Node *letrec)
{
    return reference->kind == HY_CORE_LOCAL && reference->data == letrec->children[0]->data;
}

/* Whether it is such a letrec* whose result is (name operand ...). */
static bool is_started_loop(const Node *node)
{
    const Node *call = binds_one_procedure(node) ? node->children[1] : NULL;

    return call && call->kind == HY_CORE_CALL && is_name_of(call->children[0], node) &&
           clause_taking(node->children[0]->children[0], child_count(call) - 1);
}

/* ---- Making forms ---- */

static void push_body_forms(Context *ctx, Node *body)
{
    for (size_t i = 0; body->kind == HY_CORE_BEGIN && i < child_count(body); i++)
        push(ctx, body->children[i]);
    if (body->kind != HY_CORE_BEGIN)
        push(ctx, body);
}

/* A node in the place of `model`, whose `data` and children are on the stack from `base`. */
static Node *pop_node(Context *ctx, const Node *model, hy_kind kind, size_t base)
{
    size_t count = ctx->stack.top - base - 1;
    Value data = ctx->stack.items[base];
    Node *node = kind == HY_CORE_FORM ? new_block(ctx, model, data, count)
                                      : new_node_like(ctx, model, kind, data, count);

    for (size_t i = 0; i < count; i++)
        node->children[i] = ctx->stack.items[base + 1 + i];
    ctx->stack.top = base;
    return node;
}

static Node *binder_for(Context *ctx, const Node *definition)
{
    return new_node_like(ctx, definition, HY_CORE_BINDER, definition->data, 0);
}

/* (let [name] ((variable operand) ...) body ...), where `definition` has the name or is NULL. */
static Node *make_let(Resugarer *self, const Node *model, const Node *definition,
                      const Node *clause, const Node *call)
{
    Context *ctx = self->ctx;
    size_t base = ctx->stack.top, count = child_count(clause) - 1;
    Node *bindings = new_node_like(ctx, model, HY_CORE_LIST, NULL, count);

    for (size_t i = 0; i < count; i++) {
        Node *binding = new_node_like(ctx, clause->children[i], HY_CORE_LIST, NULL, 2);
        binding->children[0] = clause->children[i];
        binding->children[1] = call->children[i + 1];
        bindings->children[i] = binding;
    }
    self->has_used_let = true;
    push(ctx, self->let);
    if (definition)
        push(ctx, binder_for(ctx, definition));
    push(ctx, bindings);
    push_body_forms(ctx, last_child(clause));
    return pop_node(ctx, model, HY_CORE_FORM, base);
}

/* (define (name variable ...) body ...) if the value is such a procedure. */
static Node *resugar_definition(const Resugarer *self, Node *definition)
{
    Context *ctx = self->ctx;
    size_t base = ctx->stack.top;
    const Node *clause =
        definition->kind == HY_CORE_DEFINE ? sole_clause(definition->children[0]) : NULL;

    if (!clause)
        return definition;
    Node *head = new_node_like(ctx, clause, HY_CORE_LIST, NULL, child_count(clause));
    head->header |= clause->header & NODE_DOTTED;
    head->children[0] = binder_for(ctx, definition);
    for (size_t i = 1; i < child_count(clause); i++)
        head->children[i] = clause->children[i - 1];
    push(ctx, self->linker->target->keywords->items[CORE_DEFINE]);
    push(ctx, head);
    push_body_forms(ctx, last_child(clause));
    return pop_node(ctx, definition, HY_CORE_FORM, base);
}

/* (let () definition ... body ...) */
static Node *make_block(Resugarer *self, const Node *letrec)
{
    Context *ctx = self->ctx;
    size_t base = ctx->stack.top;

    self->has_used_let = true;
    self->linker->forms |= 1U << CORE_DEFINE;
    push(ctx, self->let);
    push(ctx, new_node_like(ctx, letrec, HY_CORE_LIST, NULL, 0));
    for (size_t i = 0; i + 1 < child_count(letrec); i++)
        push(ctx, resugar_definition(self, letrec->children[i]));
    push_body_forms(ctx, last_child(letrec));
    return pop_node(ctx, letrec, HY_CORE_FORM, base);
}

static bool is_block_without_bindings(const Resugarer *self, const Node *node)
{
    return node->kind == HY_CORE_FORM && has_flag(node, NODE_BLOCK) && node->data == self->let &&
           node->children[0]->kind == HY_CORE_LIST && child_count(node->children[0]) == 0;
}

/* The forms of (let () form ...) as the whole body of a clause can be that body themselves. */
static void open_body(const Resugarer *self, Node *clause)
{
    Context *ctx = self->ctx;
    const Node *block = last_child(clause);
    size_t base = ctx->stack.top;

    if (!is_block_without_bindings(self, block))
        return;
    push(ctx, NULL);
    for (size_t i = 1; i < child_count(block); i++)
        push(ctx, block->children[i]);
    clause->children[child_count(clause) - 1] = pop_node(ctx, block, HY_CORE_BEGIN, base);
}

/* ---- The walk ---- */

static Node *resugar_node(Resugarer *self, Node *node)
{
    const Node *clause;

    if (node->kind == HY_CORE_CLAUSE)
        open_body(self, node);
    if (node->kind == HY_CORE_CALL &&
        (clause = clause_taking(node->children[0], child_count(node) - 1)))
        return make_let(self, node, NULL, clause, node);
    if (is_started_loop(node) && hyi_table_get(self->loops, node->children[0]->data) == V_FALSE)
        return make_let(self, node, node->children[0], node->children[0]->children[0]->children[0],
                        node->children[1]);
    if (node->kind == HY_CORE_LETREC)
        return make_block(self, node);
    for (size_t i = 0; node->kind == HY_CORE_PROGRAM && i < child_count(node); i++)
        node->children[i] = resugar_definition(self, node->children[i]);
    return node;
}

typedef enum ResugarStep { RESUGAR_ENTER, RESUGAR_LEAVE, RESUGAR_WATCH } ResugarStep;

static void plan_resugaring(Context *ctx, ResugarStep step, Node **slot)
{
    push(ctx, (void *)slot);
    push(ctx, fixnum(step));
}

/* The operands of a named let are outside the scope of its name, so they are watched for that. */
static void enter_for_resugaring(Resugarer *self, Node **slot)
{
    Context *ctx = self->ctx;
    Node *node = *slot, *parent = is_started_loop(node) ? node->children[1] : node;

    spend(ctx, node->length);
    if (node_variable(node) && hyi_table_get(self->loops, node->data))
        hyi_table_put(ctx, self->loops, node->data, V_TRUE);
    plan_resugaring(ctx, RESUGAR_LEAVE, slot);
    for (size_t i = child_count(parent); i-- > (parent == node ? 0 : 1);)
        plan_resugaring(ctx, RESUGAR_ENTER, &parent->children[i]);
    if (parent != node) {
        plan_resugaring(ctx, RESUGAR_WATCH, &node->children[0]);
        plan_resugaring(ctx, RESUGAR_ENTER, &node->children[0]);
    }
}

static void resugar_tree(Resugarer *self, Node **root)
{
    Context *ctx = self->ctx;
    size_t base = ctx->stack.top;

    for (plan_resugaring(ctx, RESUGAR_ENTER, root); ctx->stack.top > base;) {
        ResugarStep step = (ResugarStep)fixnum_size(pop(ctx));
        Node **slot = pop(ctx);

        if (step == RESUGAR_ENTER)
            enter_for_resugaring(self, slot);
        else if (step == RESUGAR_WATCH)
            hyi_table_put(ctx, self->loops, (*slot)->data, V_FALSE);
        else
            *slot = resugar_node(self, *slot);
    }
}

void hyi_prepare_readable(Linker *linker)
{
    Context *ctx = linker->ctx;
    Target *target = linker->target;
    const Provision *let = hyi_find_provision(ctx, target, hyi_symbol(ctx, "let"));

    linker->keeps_names = true;
    if (!let || let->spelling != let->name || !target->keywords->items[CORE_DEFINE])
        return;
    linker->let = let->spelling;
    hyi_reserve(ctx, target, linker->let);
}

void hyi_make_readable(Linker *linker, Node *program)
{
    Context *ctx = linker->ctx;
    Resugarer self = {ctx, linker, linker->let, false, hyi_table_new(ctx)};

    if (!self.let || hyi_holder_of_name(linker, self.let))
        return;
    resugar_tree(&self, &program);
    if (self.has_used_let)
        hyi_note_host_keyword(linker, self.let);
}
