/* bindings.c: compiling the forms that bind local variables. Only a lambda makes a closure. */
#include "base/list.h"
#include "core/spell.h"
#include "core/system.h"
#include "eval/job.h"
#include "pattern/pattern.h"

/* The values of the clause's variables are in the slots from `first` on. Returns the next one. */
static uint32_t bind_clause(Compiler *c, const Node *clause, uint32_t first)
{
    uint32_t count = (uint32_t)child_count(clause) - 1;

    for (uint32_t i = 0; i < count; i++) {
        Home *home = hyi_bind_slot(&c->as, clause->children[i]->data, first + i);
        home->boxed = has_flag(home->variable, VARIABLE_ASSIGNED);
        if (home->boxed)
            hyi_assemble(&c->as, OP_BOX, first + i, 0, 0, NULL);
    }
    return first + count;
}

/* What messages call the procedure that `variable` is defined as. */
static Symbol *name_in_messages(Context *ctx, const Variable *variable)
{
    const char *name = variable->symbol->text;

    return is_system_variable(variable) && hyi_public_name(name) != name
               ? hyi_symbol(ctx, hyi_public_name(name))
               : variable->symbol;
}

void hyi_compile_lambda(Compiler *c, Job job)
{
    Assembler *as = &c->as;
    Variable *named = job.named;

    if (job.step == 0) {
        bool is_fixed = named && !named->global && !has_flag(named, VARIABLE_ASSIGNED);
        hyi_open_routine(as, is_fixed && hyi_table_get(as->homes, named) ? named : NULL);
    }
    if (job.step == child_count(job.node)) {
        hyi_close_routine(as, job.node, named ? name_in_messages(as->ctx, named) : NULL, job.slot);
        finish_job(c, job, job.slot);
        return;
    }
    const Node *clause = job.node->children[job.step];
    uint32_t dotted = has_flag(clause, NODE_DOTTED);
    uint32_t required = (uint32_t)child_count(clause) - 1 - dotted;

    if (job.step > 0)
        hyi_land_jump(as, job.mark);
    job.mark = hyi_assemble(as, OP_CLAUSE, dotted, required, 0, NULL);
    as->unpaid = job.step;
    uint32_t slot = bind_clause(c, clause, FIRST_ARGUMENT);
    compile_child(c, job, (Job){.node = last_child(clause), .slot = slot, .tail = true});
}

/* For a clause that makes no closure: the values of its variables begin in the job's slot. */
static void compile_body(Compiler *c, Job job, const Node *clause)
{
    compile_child(c, job, result_job(job, last_child(clause), bind_clause(c, clause, job.slot)));
}

/* The body of a binding form has its value in `slot`, above the variables. */
static void leave_bindings(Compiler *c, Job job, uint32_t slot)
{
    if (!job.tail)
        finish_job(c, job, slot);
}

/* A slot never changes, so a let that only renames one needs no code. syntax-case begins so. */
static bool renames_slot(Compiler *c, const Node *call, const Node *clause)
{
    if (child_count(call) != 2 || has_flag(clause->children[0]->data, VARIABLE_ASSIGNED))
        return false;
    uint32_t slot = hyi_slot_holding(c, call->children[1]);
    return slot && hyi_bind_slot(&c->as, clause->children[0]->data, slot);
}

void hyi_compile_let(Compiler *c, Job job)
{
    const Node *clause = job.node->children[0]->children[0];
    uint32_t count = (uint32_t)child_count(job.node) - 1;

    if (job.step == 0 && renames_slot(c, job.node, clause)) {
        add_job(c, result_job(job, last_child(clause), job.slot));
    } else if (job.step < count) {
        Job value = value_job(job.node->children[job.step + 1], job.slot + job.step);
        value.named = clause->children[job.step]->data;
        compile_child(c, job, value);
    } else if (job.step == count) {
        compile_body(c, job, clause);
    } else {
        leave_bindings(c, job, job.slot + count);
    }
}

void hyi_compile_receive(Compiler *c, Job job)
{
    const Node *consumer = job.node->children[2]->children[0];
    uint32_t count = (uint32_t)child_count(consumer) - 1, dotted = has_flag(consumer, NODE_DOTTED);

    if (job.step == 0) {
        compile_child(c, job, value_job(last_child(job.node->children[1]->children[0]), job.slot));
    } else if (job.step == 1) {
        hyi_assemble(&c->as, OP_RECEIVE, job.slot, count - dotted, dotted, NULL);
        compile_body(c, job, consumer);
    } else {
        leave_bindings(c, job, job.slot + count);
    }
}

/* If a mismatch leads straight to another match of the same subject, one call can try both. */
static void chain_clauses(const Assembler *as, Instruction *match)
{
    const Instruction *test = match + 1, *next = test + (test->op == OP_TEST ? test->b : 0);

    if (next->op != OP_MATCH || test->op != OP_TEST || test->a != match->slot ||
        next->a != match->a || next->slot != match->slot + 1 + match->b)
        return;
    Pattern *pattern = NEW(as->ctx, T_PATTERN, Pattern);
    *pattern = *(Pattern *)match->datum;
    chain_pattern(pattern, next->datum);
    match->datum = pattern;
}

void hyi_compile_match(Compiler *c, Job job)
{
    Node *const *children = job.node->children;
    const Node *receiver = children[3]->children[0];
    uint32_t count = (uint32_t)child_count(receiver) - 1;
    uint32_t subject = job.step == 0 ? hyi_slot_holding(c, children[2]) : job.slot;

    if (!subject) {
        compile_child(c, job, value_job(children[2], job.slot));
    } else if (job.step <= 1) {
        job.step = 1;
        job.mark = hyi_assemble(&c->as, OP_MATCH, job.slot, subject, count - 1, children[1]->data);
        c->as.unpaid += count;
        compile_body(c, job, receiver);
    } else {
        chain_clauses(&c->as, instruction_at(&c->as, job.mark));
        leave_bindings(c, job, job.slot + count);
    }
}

void hyi_compile_map(Compiler *c, Job job)
{
    Assembler *as = &c->as;
    const Node *clause = job.node->children[1]->children[0];

    if (job.step == 0) {
        compile_child(c, job, value_job(job.node->children[2], job.slot + MAP_REST));
    } else if (job.step == 1) {
        job.mark = next_instruction(as);
        hyi_assemble_transfer(as, OP_MAP_FIRST, job.slot, 0);
        compile_child(c, job,
                      value_job(last_child(clause), bind_clause(c, clause, job.slot + MAP_ITEM)));
    } else {
        uint32_t length = (uint32_t)(next_instruction(as) - job.mark - 1);
        hyi_assemble_transfer(as, OP_MAP_NEXT, job.slot + MAP_VALUE, length);
        instruction_at(as, job.mark)->a = length;
        finish_job(c, job, job.slot);
    }
}

/* A copy of a letrec* with definitions in the place of each define-record-type. */
static Node *splice_records(Context *ctx, const Node *letrec)
{
    size_t base = ctx->stack.top;

    push(ctx, NULL);
    for (size_t i = 0; i + 1 < child_count(letrec); i++) {
        Node *child = letrec->children[i];
        if (child->kind != HY_CORE_FORM || !has_flag(child, NODE_STANDARD)) {
            push(ctx, child);
            continue;
        }
        const Node *definitions = hyi_spell_out(ctx, child);
        for (size_t j = 0; j < child_count(definitions); j++)
            push(ctx, definitions->children[j]);
    }
    push(ctx, last_child(letrec));
    Node *copy = (Node *)hyi_pop_array(ctx, T_NODE, base);
    copy->kind = HY_CORE_LETREC;
    set_position(copy, position_of(letrec));
    return copy;
}

/* Each variable starts as an empty box, which detects a use that comes too early. */
static void open_letrec(Compiler *c, Job job)
{
    for (uint32_t i = 0; i + 1 < child_count(job.node); i++) {
        const Node *definition = job.node->children[i];
        size_t maker = hyi_assemble(&c->as, OP_EMPTY_BOX, job.slot + i, 0, 0, NULL);
        if (definition->kind == HY_CORE_DEFINE) {
            Home *home = hyi_bind_slot(&c->as, definition->data, job.slot + i);
            home->boxed = true;
            home->maker = maker;
        }
    }
}

/* The code to come sees no box unless it assigns, and if no earlier code did, none is made. */
static void initialize_variable(Compiler *c, const Node *definition, uint32_t value)
{
    Home *home = hyi_table_get(c->as.homes, definition->data);

    home->boxed = has_flag(home->variable, VARIABLE_ASSIGNED);
    if (home->boxed || home->used)
        hyi_assemble(&c->as, OP_FILL_BOX, value, home->index, value, NULL);
    else
        instruction_at(&c->as, home->maker)->op = OP_CONSTANT;
    if (!home->boxed)
        hyi_assemble(&c->as, OP_MOVE, home->index, value, 0, NULL);
}

void hyi_compile_letrec(Compiler *c, Job job)
{
    if (job.step == 0) {
        job.node = splice_records(c->as.ctx, job.node);
        open_letrec(c, job);
    }
    Node *const *children = job.node->children;
    uint32_t count = (uint32_t)child_count(job.node) - 1, above = job.slot + count;

    if (job.step > count) {
        leave_bindings(c, job, above);
        return;
    }
    if (job.step > 0 && children[job.step - 1]->kind == HY_CORE_DEFINE)
        initialize_variable(c, children[job.step - 1], above);
    Node *child = children[job.step];
    if (job.step == count)
        compile_child(c, job, result_job(job, child, above));
    else if (child->kind == HY_CORE_DEFINE)
        compile_child(c, job,
                      (Job){.node = child->children[0], .named = child->data, .slot = above});
    else
        compile_child(c, job, value_job(child, above));
}
