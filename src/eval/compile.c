/* compile.c: from core forms to instructions, in one pass. bindings.c has the binding forms. */
#include <string.h>

#include "base/fail.h"
#include "base/text.h"
#include "core/spell.h"
#include "core/system.h"
#include "eval/job.h"
#include "eval/machine.h"
#include "eval/store.h"
#include "pattern/pattern.h"
#include "syntax/convert.h"

const Inlined hyi_inlined[INLINED_COUNT] = {{"%continuation", 0},
                                            {"%resume", 2},
                                            {"%state", 1},
                                            {"car", 1},
                                            {"cdr", 1},
                                            {"cadr", 1},
                                            {"cddr", 1},
                                            {"cons", 2},
                                            {"vector-ref", 2},
                                            {"eq?", 2},
                                            {"eqv?", 2},
                                            {"not", 1},
                                            {"null?", 1},
                                            {"pair?", 1},
                                            {"string?", 1},
                                            {"vector?", 1},
                                            {"zero?", 1},
                                            {"+", 2},
                                            {"-", 2},
                                            {"*", 2},
                                            {"=", 2},
                                            {"<", 2},
                                            {">", 2},
                                            {"<=", 2},
                                            {">=", 2}};

static Value constant_value(Compiler *c, const Node *node)
{
    if (has_flag(node, NODE_SYNTAX))
        return node->data;
    Value value = hyi_syntax_to_datum(c->as.ctx, node->data, FROZEN);
    hyi_note_lasting(c->as.ctx, value); /* a macro may have put a record of its input there */
    return value;
}

/* ---- Variables ---- */

uint32_t hyi_slot_holding(Compiler *c, const Node *node)
{
    const Home *home = node->kind == HY_CORE_LOCAL ? hyi_find_home(&c->as, node->data) : NULL;

    return home && !home->captured && !home->boxed ? home->index : 0;
}

/* A reference, or an assignment whose value is in the job's slot. */
static void access_local(Compiler *c, Job job)
{
    Variable *variable = job.node->data;
    const Home *home = hyi_find_home(&c->as, variable);

    if (!home)
        hyi_fail_at(c->as.ctx, HY_ERR_SYNTAX, position_of(job.node),
                    "%s is used outside the scope that binds it", variable->symbol->text);
    if (job.node->kind == HY_CORE_SET)
        finish_job_with(c, job, OP_SET_BOX, hyi_reach_home(&c->as, home, job.slot + 1), job.slot,
                        variable);
    else if (home->boxed)
        finish_job_with(c, job, OP_UNBOX, hyi_reach_home(&c->as, home, job.slot), 0, variable);
    else
        finish_job(c, job, hyi_reach_home(&c->as, home, job.slot));
}

/* An assignment, or the definition of a global variable. */
static void compile_store(Compiler *c, Job job)
{
    Variable *variable = job.node->data;
    bool defines = job.node->kind == HY_CORE_DEFINE;

    if (job.step == 0) {
        Job value = value_job(job.node->children[0], job.slot);
        value.named = defines ? variable : NULL;
        compile_child(c, job, value);
    } else if (variable->global) {
        if (!defines) /* its definition, evaluated on demand, must not come afterwards */
            hyi_assemble(&c->as, OP_GLOBAL, job.slot + 1, 0, 0, variable);
        finish_job_with(c, job, OP_SET_GLOBAL, job.slot, 0, variable);
    } else {
        access_local(c, job);
    }
}

/* ---- Control ---- */

static void compile_sequence(Compiler *c, Job job)
{
    size_t count = child_count(job.node);

    if (count == 0)
        finish_job_with(c, job, OP_CONSTANT, 0, 0, V_UNSPECIFIED);
    else if (job.step + 1 < count)
        compile_child(c, job, value_job(job.node->children[job.step], job.slot));
    else
        add_job(c, result_job(job, last_child(job.node), job.slot));
}

/* `note` carries the unpaid instructions of the other path. */
static void compile_if(Compiler *c, Job job)
{
    Assembler *as = &c->as;
    Node *const *children = job.node->children;
    uint32_t tested = job.step == 0 ? hyi_slot_holding(c, children[0]) : job.slot;

    if (!tested) {
        compile_child(c, job, value_job(children[0], job.slot));
    } else if (job.step <= 1) {
        if (job.step == 1 && children[0]->kind == HY_CORE_CALL)
            hyi_feed_test(as, job.slot);
        job.step = 1;
        job.mark = hyi_assemble(as, OP_TEST, job.slot, tested, 0, NULL);
        job.note = as->unpaid;
        compile_child(c, job, result_job(job, children[1], job.slot));
    } else if (job.step == 2) {
        size_t test = job.mark;
        uint32_t unpaid_at_test = job.note;
        if (!job.tail)
            job.mark = hyi_assemble(as, OP_JUMP, job.slot, 0, 0, NULL);
        hyi_land_jump(as, test);
        job.note = as->unpaid;
        as->unpaid = unpaid_at_test;
        Node *alternative =
            child_count(job.node) > 2 ? children[2] : new_constant(as->ctx, 0, V_UNSPECIFIED);
        compile_child(c, job, result_job(job, alternative, job.slot));
    } else if (!job.tail) {
        hyi_land_jump(as, job.mark);
        as->unpaid = as->unpaid > job.note ? as->unpaid : job.note;
    }
}

/* ---- Calls ---- */

/* The name of the built-in procedure that is called, or NULL. */
static const char *system_callee(const Node *call)
{
    const Node *callee = call->children[0];
    const Variable *variable = callee->data;

    return callee->kind == HY_CORE_GLOBAL && is_system_variable(variable) ? variable->symbol->text
                                                                          : NULL;
}

/* The system's procedure in C that `call` calls with a fitting number of operands, or NULL. */
static Primitive *called_primitive(Context *ctx, const Node *call)
{
    Variable *variable = system_callee(call) ? call->children[0]->data : NULL;

    if (variable && !variable->global->value && ctx->upcalls.primitive)
        variable->global->value = ctx->upcalls.primitive(ctx, variable->symbol->text);
    Primitive *primitive = variable ? variable->global->value : NULL;
    return primitive && has_type(primitive, T_PRIMITIVE) && primitive->spec->function &&
                   accepts_count(primitive->spec, child_count(call) - 1)
               ? primitive
               : NULL;
}

static bool has_constant_operand(const Node *call)
{
    return call->children[1]->kind == HY_CORE_CONSTANT ||
           call->children[2]->kind == HY_CORE_CONSTANT;
}

static void compile_primitive_call(Compiler *c, Job job)
{
    uint32_t count = (uint32_t)child_count(job.node) - 1;
    uint32_t only = count == 1 ? hyi_slot_holding(c, job.node->children[1]) : 0;

    if (only)
        finish_job_with(c, job,
                        same_text(system_callee(job.node), "syntax->datum") ? OP_STRIP : OP_UNARY,
                        only, 0, called_primitive(c->as.ctx, job.node));
    else if (job.step < count)
        compile_child(c, job, value_job(job.node->children[job.step + 1], job.slot + job.step));
    else
        finish_job_with(c, job, OP_PRIMITIVE, count, count == 2 && has_constant_operand(job.node),
                        called_primitive(c->as.ctx, job.node));
}

static Opcode opcode_for_call(Context *ctx, const Node *call)
{
    const char *name = system_callee(call), *prefix_end = name ? strchr(name, ':') : NULL;

    if (prefix_end && prefix_end[1] && strchr("<=>", prefix_end[1]))
        name = prefix_end + 1; /* another dialect's comparison differs only in its arity */
    for (size_t i = 0; name && i < INLINED_COUNT; i++)
        if (name[0] == hyi_inlined[i].name[0] && child_count(call) == hyi_inlined[i].count + 1U &&
            strcmp(name, hyi_inlined[i].name) == 0)
            return (Opcode)(FIRST_INLINED + i);
    return called_primitive(ctx, call) ? OP_PRIMITIVE : OP_CALL;
}

/* An operand that is in some slot already, or a constant second one, needs no instruction. */
static void compile_inlined(Compiler *c, Job job, Opcode op)
{
    uint32_t operands[2] = {0, 0}, spare = job.slot;
    bool swaps = (op == OP_EQ || op == OP_EQV) && job.node->children[1]->kind == HY_CORE_CONSTANT;
    Value constant = NULL;

    for (uint32_t i = 0; i + 1 < child_count(job.node); i++) {
        Node *operand = job.node->children[swaps ? 2 - i : i + 1];
        if (i == 1 && operand->kind == HY_CORE_CONSTANT) {
            constant = constant_value(c, operand);
        } else if ((operands[i] = hyi_slot_holding(c, operand)) == 0) {
            operands[i] = spare++;
            if (i >= job.step) {
                job.step = i;
                compile_child(c, job, value_job(operand, operands[i]));
                return;
            }
        }
    }
    finish_job_with(c, job, op, operands[0], operands[1], constant);
}

/*
 * Built-in code has no positions, so a call into it keeps the caller's frame for an error to point
 * at, unless the standards promise that it goes on in tail position.
 */
static bool keeps_frame(const Node *call)
{
    static const char *const tail_callers[] = {"apply", "call/cc", "call-with-values",
                                               "call-with-current-continuation"};
    const char *name = system_callee(call);

    for (size_t i = 0; name && i < COUNT_OF(tail_callers); i++)
        if (strcmp(name, tail_callers[i]) == 0)
            return false;
    return name && position_of(call);
}

/* Returns false unless `callee` is a variable that one instruction can load. */
static bool load_local_callee(Compiler *c, const Node *callee, uint32_t slot)
{
    const Home *home = callee->kind == HY_CORE_LOCAL ? hyi_find_home(&c->as, callee->data) : NULL;

    if (!home || home->boxed || home->routine != c->as.routine)
        return false;
    hyi_assemble(&c->as, home->captured ? OP_CAPTURED_CALLEE : OP_MOVE_CALLEE, slot, home->index,
                 SELF_SLOT, NULL);
    return true;
}

static void compile_application(Compiler *c, Job job)
{
    Node *const *children = job.node->children;
    uint32_t count = (uint32_t)child_count(job.node);

    if (job.step == 0 && children[0]->kind == HY_CORE_GLOBAL) {
        hyi_assemble(&c->as, OP_CALLEE, job.slot + SELF_SLOT, 0, 0, children[0]->data);
        job.step++;
    } else if (job.step == 0 && load_local_callee(c, children[0], job.slot + SELF_SLOT)) {
        job.step++;
    } else if (job.step == 0) {
        hyi_assemble(&c->as, OP_CONSTANT, job.slot + LINK_SLOT, 0, 0, NULL);
    }
    if (job.step < count) {
        compile_child(c, job, value_job(children[job.step], job.slot + SELF_SLOT + job.step));
        return;
    }
    Opcode op = job.tail && !keeps_frame(job.node) ? OP_TAIL_CALL : OP_CALL;
    hyi_assemble_transfer(&c->as, op, job.slot, count - 1);
    finish_job(c, job, job.slot);
}

/* Whether it is what let-values becomes: (call-with-values (lambda () ...) (lambda ...)). */
static bool receives_values(const Node *call)
{
    const char *name = system_callee(call);

    return name && child_count(call) == 3 && clause_taking(call->children[1], 0) &&
           sole_clause(call->children[2]) && strcmp(name, "call-with-values") == 0;
}

/* Whether it is what a clause of syntax-case becomes: see pattern/datum.h. */
static bool matches_pattern(const Node *call)
{
    const char *name = system_callee(call);
    const Node *pattern = name && child_count(call) == 4 ? call->children[1] : NULL;

    return pattern && pattern->kind == HY_CORE_CONSTANT && has_type(pattern->data, T_PATTERN) &&
           clause_taking(call->children[3], ((Pattern *)pattern->data)->slot_count + 1U) &&
           strcmp(name, "%match") == 0;
}

static bool maps_lambda(const Node *call)
{
    const char *name = system_callee(call);

    return name && child_count(call) == 3 && clause_taking(call->children[1], 1) &&
           (strcmp(name, "map") == 0 || strcmp(name, "r7rs:map") == 0);
}

/* (syntax-violation #f message form) at the end of a syntax-case, with its patterns for the #f. */
static Node *explained_mismatch(Context *ctx, const Node *violation)
{
    Node *call = hyi_system_call(ctx, node_place(violation), "%mismatch", 3);

    call->children[1] = new_syntax_constant(ctx, 0, violation->data);
    call->children[2] = violation->children[2];
    call->children[3] = violation->children[3];
    return call;
}

static void compile_call(Compiler *c, Job job)
{
    if (job.node->data)
        job.node = explained_mismatch(c->as.ctx, job.node);
    if (job.step == 0)
        job.note = opcode_for_call(c->as.ctx, job.node);
    if (job.note == OP_PRIMITIVE)
        compile_primitive_call(c, job);
    else if (job.note != OP_CALL)
        compile_inlined(c, job, (Opcode)job.note);
    else if (clause_taking(job.node->children[0], child_count(job.node) - 1))
        hyi_compile_let(c, job);
    else if (receives_values(job.node))
        hyi_compile_receive(c, job);
    else if (matches_pattern(job.node))
        hyi_compile_match(c, job);
    else if (maps_lambda(job.node))
        hyi_compile_map(c, job);
    else
        compile_application(c, job);
}

/* ---- The driver ---- */

static void advance_job(Compiler *c, Job job)
{
    Node *node = job.node;

    c->as.place = node_place(node);
    switch ((hy_kind)node->kind) {
    case HY_CORE_CONSTANT:
        finish_job_with(c, job, OP_CONSTANT, 0, 0, constant_value(c, node));
        break;
    case HY_CORE_LOCAL:
        access_local(c, job);
        break;
    case HY_CORE_GLOBAL:
        finish_job_with(c, job, OP_GLOBAL, 0, 0, node->data);
        break;
    case HY_CORE_SET:
    case HY_CORE_DEFINE:
        compile_store(c, job);
        break;
    case HY_CORE_IF:
        compile_if(c, job);
        break;
    case HY_CORE_LAMBDA:
        hyi_compile_lambda(c, job);
        break;
    case HY_CORE_CALL:
        compile_call(c, job);
        break;
    case HY_CORE_LETREC:
        hyi_compile_letrec(c, job);
        break;
    case HY_CORE_FORM: {
        Context *ctx = c->as.ctx;
        Node *code = has_flag(node, NODE_STANDARD) ? hyi_spell_out(ctx, node)
                                                   : ctx->upcalls.restate(ctx, node);
        if (code)
            add_job(c, result_job(job, code, job.slot));
        else
            finish_job_with(c, job, OP_HOST_FORM, 0, 0, node->data);
        break;
    }
    default: /* a program, a begin, or an import, which has no children */
        compile_sequence(c, job);
    }
}

Value hyi_compile(Context *ctx, Node *code, Variable *result)
{
    Compiler c = {{.ctx = ctx, .instructions = hyi_buffer_new(ctx), .homes = hyi_table_new(ctx)},
                  hyi_buffer_new(ctx)};
    Job job = {.node = code, .slot = FIRST_ARGUMENT, .tail = !result};

    hyi_open_routine(&c.as, NULL);
    hyi_assemble(&c.as, OP_CLAUSE, 0, 0, 0, NULL);
    for (add_job(&c, job); c.jobs->length > 0; advance_job(&c, job)) {
        c.jobs->length -= sizeof job;
        memcpy(&job, c.jobs->store->data + c.jobs->length, sizeof job);
        spend(ctx, 2);
    }
    if (result) {
        c.as.place = 0;
        finish_job_with(&c, (Job){.slot = FIRST_ARGUMENT, .tail = true}, OP_GLOBAL, 1, 0, result);
    }
    return new_array(ctx, T_CLOSURE, 1, hyi_close_routine(&c.as, code, NULL, 0));
}
