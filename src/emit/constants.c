/*
 * constants.c: constants that the program must build, once, before its code runs: those with datum
 * labels that the host cannot read, syntax objects (see src/scheme/support/syntax.scm), and
 * the descriptors of nongenerative record types.
 */
#include "base/fail.h"
#include "core/system.h"
#include "emit/build.h"
#include "emit/linker.h"
#include "emit/names.h"
#include "emit/notation.h"
#include "emit/state.h"
#include "eval/records.h"
#include "number/number.h"
#include "pattern/datum.h"
#include "scope/scope.h"
#include "syntax/extent.h"
#include "syntax/map.h"
#include "syntax/wrap.h"
#include "syntax/writer.h"

typedef struct ConstantBuilder {
    Builder builder;
    Linker *linker;
    bool is_syntax;
    bool is_writable; /* all parts that needs_building() has seen */
    Value unfilled;   /* labelled pairs and vectors whose variables hold empty ones so far */
} ConstantBuilder;

/* Sharing can make a constant's text exponential. Pay for it here, where its place is known. */
static void pay_for_writing(Context *ctx, Value value)
{
    enum { WORK_PER_PART = 16 };
    Value atom = plain_atom(value);
    bool is_text = is_symbol(atom) || is_string(atom) || has_type(atom, T_BYTEVECTOR);

    spend(ctx, WORK_PER_PART + (is_text         ? ((Bytes *)atom)->length
                                : is_pair(atom) ? 0
                                                : hyi_number_weight(atom)));
}

/* What a box holds is pushed, so that hyi_find_special() goes through that too. */
static bool pay_for_boxed(Builder *builder, Value value)
{
    pay_for_writing(builder->ctx, value);
    if (has_type(value, T_BOX))
        push(builder->ctx, ((Box *)value)->value);
    return false;
}

static bool is_descriptor(const void *value)
{
    return is_nongenerative_type(value) || is_plain_descriptor(value);
}

/* Only a warning: the same target serves Elk, which does read such an integer. */
static void warn_of_wide_integer(const Builder *builder, Value integer)
{
    int64_t narrow;

    if (!hyi_to_int64(integer, &narrow))
        hyi_warn(builder->ctx, NULL, "%s has more than 64 bits, which TinyScheme reads wrongly",
                 hyi_show(builder->ctx, integer));
}

static bool needs_building(Builder *builder, Value value)
{
    ConstantBuilder *self = (ConstantBuilder *)builder;
    Type type = type_of(value);

    prefetch_around(value);
    pay_for_writing(builder->ctx, value);
    if (type == T_BOX)
        hyi_find_special(&(Builder){.ctx = builder->ctx, .is_special = pay_for_boxed}, value);
    if (type != T_PAIR && type != T_VECTOR && self->is_writable)
        self->is_writable = hyi_can_write(builder->ctx, self->linker->target, value, false);
    if (type == T_BIGNUM && self->linker->target->mends_faults)
        warn_of_wide_integer(builder, value);
    if (type == T_IDENTIFIER && self->is_syntax)
        return true;
    /* R6RS cannot write the empty symbol, and printing could not import string->symbol. */
    if (type == T_IDENTIFIER || type == T_SYMBOL)
        return self->linker->target->lexicon == LEXICON_R6RS &&
               symbol_length(plain_atom(value)) == 0;
    if (type == T_PAIR || type == T_VECTOR || type == T_STRING || type == T_BYTEVECTOR)
        return has_flag(value, LABELLED);
    return value == V_UNSPECIFIED || is_descriptor(value);
}

static Variable *system_procedure(Builder *builder, const char *name)
{
    return hyi_system_named(builder->ctx, name);
}

static void add_constant_code(Linker *linker, Node *code)
{
    code = hyi_lower(linker, code);
    append_item(linker->ctx, &linker->constants, code);
}

static Variable *define_constant(Linker *linker, Node *value)
{
    Context *ctx = linker->ctx;
    Variable *variable = hyi_linked_variable(linker, hyi_symbol(ctx, "constant"), true);

    add_constant_code(linker, new_definition(ctx, position_of(value), variable, value));
    return variable;
}

/* ---- Identifiers ---- */

/* The numbers of a separate library would be those of the program too, so it makes names. */
static Value new_identity(Linker *linker)
{
    if (linker->is_separate && linker->unit->kind == UNIT_LIBRARY)
        return unique_name(linker->ctx,
                           hyi_linked_variable(linker, hyi_symbol(linker->ctx, "identity"), true));
    return fixnum((intptr_t)++linker->linkage->identity_count);
}

/*
 * What stands for a colour or a denotation at run time: a number, or else `symbol` if that is not
 * NULL and is still free. datum->syntax takes an identifier that it makes to denote its symbol.
 */
static Value identity_of(Linker *linker, Value object, Symbol *symbol)
{
    Context *ctx = linker->ctx;
    Linkage *linkage = linker->linkage;
    Value identity = recall(linkage, linkage->identities, object);

    if (identity)
        return identity;
    if (linker->is_separate && symbol && is_variable(object) &&
        ((Variable *)object)->unit->kind == UNIT_LIBRARY) {
        identity = unique_name(ctx, object); /* on which all units agree */
    } else if (symbol && !recall(linkage, linkage->identities, symbol)) {
        identity = symbol;
        remember(ctx, linkage, linkage->identities, symbol, new_identity(linker));
    } else {
        identity = new_identity(linker);
    }
    remember(ctx, linkage, linkage->identities, object, identity);
    return identity;
}

static Node *build_identifier(ConstantBuilder *self, Value identifier)
{
    Context *ctx = self->builder.ctx;
    Position place = self->builder.place;
    Symbol *symbol = symbol_of(identifier);
    Mark *colour = mark_of(identifier)->colour;
    Value meaning = denotation(ctx, identifier, NULL);
    bool is_local = is_variable(meaning) && !((Variable *)meaning)->global;
    Node *call = hyi_system_call(ctx, place, "%identifier", 3);

    call->children[1] = new_constant(ctx, place, symbol);
    call->children[2] =
        new_constant(ctx, place, colour ? identity_of(self->linker, colour, NULL) : fixnum(0));
    call->children[3] =
        new_constant(ctx, place, identity_of(self->linker, meaning, is_local ? NULL : symbol));
    if (self->linker->unit->needs_chez)
        self->linker->identifiers =
            cons(ctx, cons(ctx, identifier, call),
                 self->linker->identifiers ? self->linker->identifiers : V_NIL);
    return call;
}

/* Each call of %identifier becomes the first operand of a call of %located. */
void hyi_locate_identifiers(Linker *linker)
{
    Context *ctx = linker->ctx;
    const Linkage *linkage = linker->linkage;

    if (!linker->identifiers ||
        !recall(linkage, linkage->known, hyi_system_named(ctx, "chez:syntax->annotation")))
        return;
    for (Value rest = linker->identifiers; rest != V_NIL; rest = cdr(rest)) {
        Value range = hyi_range_as_list(ctx, car(car(rest)));
        Node *call = cdr(car(rest));
        if (range == V_FALSE)
            continue;
        Node *located = hyi_system_call(ctx, position_of(call), "%located", 3);
        located->children[1] = new_constant(ctx, position_of(call), V_FALSE);
        located->children[2] = new_constant(ctx, position_of(call), car(range));
        located->children[3] = new_constant(ctx, position_of(call), cdr(range));
        located = hyi_lower(linker, located);
        for (size_t i = 0; i < child_count(call); i++) {
            Node *child = call->children[i];
            call->children[i] = located->children[i];
            located->children[i] = child;
        }
        call->children[1] = located;
    }
}

/* ---- Record types and their constructor descriptors ---- */

static Node *build_descriptor(ConstantBuilder *self, Value descriptor);

/* The variable of a descriptor that has been built; otherwise the value as a constant. */
static Node *known_descriptor(ConstantBuilder *self, Value value)
{
    const Linkage *linkage = self->linker->linkage;
    Variable *variable = is_descriptor(value) ? recall(linkage, linkage->known, value) : NULL;

    return variable ? new_reference(self->builder.ctx, self->builder.place, variable)
                    : new_constant(self->builder.ctx, self->builder.place, value);
}

static Node *call_for_record_type(ConstantBuilder *self, const Array *type)
{
    static const unsigned char arguments[] = {TYPE_NAME,   TYPE_PARENT, TYPE_UID,
                                              TYPE_SEALED, TYPE_OPAQUE, TYPE_FIELDS};
    Node *call = hyi_system_call(self->builder.ctx, self->builder.place,
                                 "make-record-type-descriptor", COUNT_OF(arguments));

    for (size_t i = 0; i < COUNT_OF(arguments); i++)
        call->children[i + 1] = known_descriptor(self, type->items[arguments[i]]);
    return call;
}

/* It recurses once, for the type. */
static Node *call_for_constructor(ConstantBuilder *self, const Array *descriptor)
{
    Node *call = hyi_system_call(self->builder.ctx, self->builder.place,
                                 "make-record-constructor-descriptor", 3);

    call->children[1] = build_descriptor(self, descriptor->items[DESCRIPTOR_TYPE]);
    call->children[2] = known_descriptor(self, descriptor->items[DESCRIPTOR_PARENT]);
    call->children[3] = known_descriptor(self, V_FALSE);
    return call;
}

/* Each is defined once, after its ancestors. */
static Node *build_descriptor(ConstantBuilder *self, Value descriptor)
{
    Context *ctx = self->builder.ctx;
    Linkage *linkage = self->linker->linkage;
    size_t base = ctx->stack.top;

    for (Array *next = descriptor; is_descriptor(next) && !recall(linkage, linkage->known, next);
         next = has_type(next, T_RECORD_TYPE) ? next->items[TYPE_PARENT]
                                              : next->items[DESCRIPTOR_PARENT])
        push(ctx, next);
    while (ctx->stack.top > base) {
        Array *next = pop(ctx);
        Node *call = has_type(next, T_RECORD_TYPE) ? call_for_record_type(self, next)
                                                   : call_for_constructor(self, next);
        remember(ctx, linkage, linkage->known, next, define_constant(self->linker, call));
    }
    return known_descriptor(self, descriptor);
}

/* ---- Datum labels ---- */

/* Code for a string or a bytevector, or for a pair or a vector that is yet to be filled. */
static Node *build_shell(ConstantBuilder *self, Value object)
{
    Context *ctx = self->builder.ctx;
    Position place = self->builder.place;

    if (!is_compound(object)) {
        const Bytes *bytes = object;
        return new_constant(ctx, place,
                            hyi_new_bytes(ctx, type_of(object), bytes->data, bytes->length));
    }
    Node *call = hyi_system_call(ctx, place, is_pair(object) ? "cons" : "make-vector", 2);
    call->children[1] =
        new_constant(ctx, place, is_pair(object) ? V_FALSE : fixnum(((Array *)object)->length));
    call->children[2] = new_constant(ctx, place, V_FALSE);
    self->unfilled = cons(ctx, object, self->unfilled);
    return call;
}

static Node *build_constant_part(Builder *builder, Value value)
{
    ConstantBuilder *self = (ConstantBuilder *)builder;
    Context *ctx = builder->ctx;

    if (value == V_UNSPECIFIED)
        return new_constant(ctx, builder->place, value);
    if (is_descriptor(value))
        return build_descriptor(self, value);
    if (is_identifier(value) && self->is_syntax)
        return build_identifier(self, value);
    if (is_identifier(value) || is_symbol(value)) {
        Node *call = hyi_system_call(ctx, builder->place, "string->symbol", 1);
        call->children[1] = new_constant(ctx, builder->place, hyi_new_string(ctx, 0));
        return call;
    }
    Table **labelled = &self->linker->labelled[self->is_syntax];
    Variable *variable = hyi_table_get(hyi_table_in(ctx, labelled), value);
    if (!variable) {
        variable = define_constant(self->linker, build_shell(self, value));
        hyi_table_put(ctx, *labelled, value, variable);
    }
    return new_reference(ctx, builder->place, variable);
}

/* `index` is NULL for a pair. */
static void fill_shell(ConstantBuilder *self, Value object, const char *setter, Value index,
                       Value part)
{
    Builder *builder = &self->builder;
    Node *call = hyi_system_call(builder->ctx, builder->place, setter, index ? 3 : 2);

    call->children[1] = build_constant_part(builder, object);
    if (index)
        call->children[2] = new_constant(builder->ctx, builder->place, index);
    call->children[index ? 3 : 2] = hyi_build(builder, part);
    add_constant_code(self->linker, call);
}

static void fill_shells(ConstantBuilder *self)
{
    while (self->unfilled != V_NIL) {
        Value object = car(self->unfilled);
        self->unfilled = cdr(self->unfilled);
        if (is_pair(object)) {
            fill_shell(self, object, "set-car!", NULL, car(object));
            fill_shell(self, object, "set-cdr!", NULL, cdr(object));
            continue;
        }
        const Array *vector = object;
        for (size_t i = 0; i < vector->length; i++)
            fill_shell(self, object, "vector-set!", fixnum((intptr_t)i), vector->items[i]);
    }
}

/* A host that evaluates transformers gets the library's own syntax, and the compiled form too. */
static Value syntax_for_host(Context *ctx, Value syntax, Value datum)
{
    if (datum != syntax) {
        Array *both = new_array(ctx, T_VECTOR, 3, syntax);
        both->items[0] = ((Array *)datum)->items[0];
        both->items[1] = ((Array *)datum)->items[1];
        datum = both;
    }
    return hyi_map(ctx, datum, &(Mapping){.leaf = hyi_wrap_leaf, .flags = FROZEN});
}

static void lower_constant_data(Linker *linker, Node *constant)
{
    Context *ctx = linker->ctx;
    ConstantBuilder self = {
        {ctx, position_of(constant), needs_building, build_constant_part, system_procedure},
        linker,
        has_flag(constant, NODE_SYNTAX),
        true,
        V_NIL};

    Value value = constant->data,
          original = ctx->emit->originals ? hyi_table_get(ctx->emit->originals, value) : NULL;

    if (original && !self.is_syntax)
        constant->data = original;
    else if (has_type(constant->data, T_PATTERN))
        constant->data = hyi_pattern_to_datum(ctx, constant->data);
    else if (has_type(constant->data, T_TEMPLATE))
        constant->data = hyi_template_to_datum(ctx, constant->data);
    if (self.is_syntax && host_evaluates(ctx))
        constant->data = syntax_for_host(ctx, value, constant->data);
    Value special = hyi_find_special(&self.builder, constant->data);
    if (!special && self.is_writable)
        set_flag(constant, NODE_WRITABLE);
    if (!special || (linker->target->reads_labels && !self.is_syntax && is_object(special) &&
                     has_flag(special, LABELLED)))
        return;
    Node *code = hyi_build(&self.builder, constant->data);
    fill_shells(&self);
    constant->data = code->kind == HY_CORE_GLOBAL ? code->data : define_constant(linker, code);
    constant->kind = HY_CORE_GLOBAL;
}

/* It stands in for a task, so that a limit is reported at the constant and names its macro. */
void hyi_lower_constant(Linker *linker, Node *constant)
{
    Context *ctx = linker->ctx;
    Activity activity = {
        {.backtrace = constant_backtrace(constant), .place = position_of(constant)}, ctx->activity};

    ctx->activity = &activity;
    lower_constant_data(linker, constant);
    ctx->activity = activity.outer;
}
