-- What interpreters, compilers and editors need, and the slips that the module forgives.

local hygiene = require("hygiene")
local support = require("support")

local S, failure = hygiene.symbol, support.failure
local unpack = table.unpack or unpack

local function load_util(path)
    return path:find("%.sld$") and [[(define-library (util) (export one) (import (scheme base))
                                        (begin (define one (list 1))))]]
end

local function span(range)
    return ("%s-%d"):format(tostring(range.start), range.finish.column)
end

local function evaluate(node, scope)
    local kind, values = node.kind, {}
    if kind == "constant" then
        return node.value
    elseif kind == "local" or kind == "global" then
        return scope[node.variable.unique_name]
    elseif kind == "define" then
        scope[node.variable.unique_name] = evaluate(node.value, scope)
    elseif kind == "if" then
        return evaluate(evaluate(node.test, scope) and node.consequent or node.alternative, scope)
    elseif kind == "lambda" then
        local clause = node.clauses[1]
        return function(...)
            local inner = setmetatable({}, {__index = scope})
            for i, parameter in ipairs(clause.parameters) do
                inner[parameter.unique_name] = select(i, ...)
            end
            inner[clause.rest and clause.rest.unique_name or ""] =
                {select(#clause.parameters + 1, ...)}
            return evaluate(clause.body, inner)
        end
    else
        for i, operand in ipairs(node.operands) do
            values[i] = evaluate(operand, scope)
        end
        return evaluate(node.operator, scope)(unpack(values))
    end
end

local function apply(procedure, ...)
    local arguments = {...}
    for _, argument in ipairs(table.remove(arguments)) do
        table.insert(arguments, argument)
    end
    return procedure(unpack(arguments))
end

describe("a host", function()
    local context, env
    before_each(function()
        context = hygiene.context({loader = load_util, library_path = "."})
        env = context:environment()
    end)

    it("can expand what it has read", function()
        local forms = context:read("f 1")
        assert.equal("f\n1\n", env:expand(forms):to_text())
        assert.equal("(f 1)\n", env:expand({unpack(forms)}):to_text())
        assert.equal(0, #env:expand(context:read("")))
    end)

    for template, case in pairs({
        ["(list xs ...)"] = {{xs = {1, 2}}, "(list 1 2)"},
        ["#(xs ... xs ...)"] = {{xs = {{1}, {2}}}, "#((1) (2) (1) (2))"},
        ["((f xs ys) ...)"] = {{f = 0, xs = {1, 2}, ys = {3, 4}}, "((0 1 3) (0 2 4))"},
        ["((xs ys ...) ...)"] = {{xs = {1, 2}, ys = {{3}, {4, 5}}}, "((1 3) (2 4 5))"},
        ["(((ts e) ...) ts ...)"] = {{ts = {1, 2}}, "(((1 a) (2 b)) 1 2)"},
        ["((whole e) ...)"] = {{whole = {1, 2}}, "(((1 2) a) ((1 2) b))"},
        ["(... (whole ...))"] = {{whole = {1, 2}}, "((1 2) ...)"},
    }) do
        it("can give lists to " .. template, function()
            env:define_macro("m", function(call)
                return call:match("(_ e ...)") and call:fill(template, case[1])
            end)
            assert.equal(case[2], tostring(env:step("(m a b)")))
        end)
    end

    it("learns which use raised an error", function()
        env:define_macro("m", function() error("no") end)
        env:define_procedure("p", function(missing) return missing.field end)
        env:define_syntax("calls", "(lambda (x) (p))")
        assert.matches("lua:%d+: no\nf:2:2: ", failure(env.expand, env, "(f\n (m))", "f"))
        assert.matches("\nf:2:1: ", failure(env.expand, env, "\n(calls)", "f"))
    end)

    it("can evaluate transformers", function()
        local scope = {live = 42, car = function(list) return list[1] end,
                       cdr = function(list) return {unpack(list, 2)} end,
                       list = function(...) return {...} end,
                       cons = function(head, tail) return {head, unpack(tail)} end,
                       ["pair?"] = function(x) return hygiene.type(x) == "list" and #x > 0 end,
                       ["vector?"] = function() return false end,
                       ["vector-ref"] = function(vector, index) return vector[index + 1] end,
                       ["list->vector"] = hygiene.vector,
                       apply = apply}
        env = hygiene.context({evaluator = function(forms)
            for i = 1, #forms - 1 do
                evaluate(forms[i], scope)
            end
            return evaluate(forms[#forms], scope)
        end}):environment()
        local forms = env:expand([[(define-syntax m (lambda (x) (syntax-case x ()
                                     ((_ e) #`(e #,live)))))
                                   (m f)]])
        assert.equal("(f 42)", tostring(forms[#forms]))
    end)

    it("can pass procedures both ways", function()
        env:define_procedure("twice", function(f)
            return f:is_procedure() and function(value) return f(f(value)) end
        end)
        local text = "(let-syntax ((m (lambda (x) ((twice (lambda (n) (* n 3))) 2)))) (m))"
        assert.equal(18, env:expand(text)[1].value)
        assert.equal(print, env:expand({S"quote", print})[1].value)
    end)

    it("can have Lisp macros", function()
        env:define_lisp_macro("with-it", function(form) return {S"lambda", {S"it"}, form[2]} end)
        local clause = env:expand("(with-it it)")[1].clauses[1]
        assert.equal(clause.parameters[1], clause.body.variable)
    end)

    it("gets its constants back", function()
        local original = {}
        local forms = env:expand({S"quote", hygiene.copy_of({1, 2}, original)})
        assert.equal(original, forms[1].value.value)
    end)

    it("can share a top level", function()
        local first = env:expand("(import (util)) one")
        local second = context:environment({beside = env}):expand("(import (util)) one")
        assert.same({true, 1}, {#first > 1, #second})
        assert.equal(first[#first].variable, second[1].variable)
        env:define_syntax("m", "(syntax-rules () ((_) 1))")
        assert.equal(1, context:environment({beside = env, inherits = true}):expand("(m)")[1].value)
        context:environment({serves_libraries = true}):define_variable("draw", 7)
        local forms = context:expand("(import (scheme base)) draw")
        assert.equal(7, forms[#forms].variable.data)
    end)

    it("can ask what names mean", function()
        env = context:environment({empty = true})
        env:import("(only (scheme base) define else lambda)")
        local x, listed = env:expand("(define x 1)")[1].variable, {}
        for i, meaning in ipairs(env:names()) do
            listed[i] = meaning.name .. " " .. meaning.kind
        end
        assert.same({"define form", "else auxiliary", "lambda form", "x variable"}, listed)
        assert.equal(x, env:lookup("x").variable)
        env:forget("x")
        assert.is_nil(env:lookup("x"))
        assert.equal("one", context:exports("(util)")[1].name)

        local seen
        env:define_macro("m", function(call)
            seen = call:lookup(call.form:unwrap()[2])
            return 1
        end)
        local clause = env:expand("(lambda (v) (m v))")[1].clauses[1]
        assert.equal(clause.parameters[1], seen.variable)
    end)

    it("can have separate output", function()
        assert.is_nil(context:expand("1"):interface())
        context:set_linking({separate = true})
        local library = context:expand_library("(util)"):interface()
        assert.same({library = {"util"}, imports = {}, exports = {one = "one"}}, library)
        assert.same({{library = {"util"}, names = {one = "one@util"}}},
                    context:expand("(import (scheme base) (util)) one"):interface().imports)
    end)

    it("can have the text of the whole", function()
        local text = "(define (f x) (let ((y x)) y))"
        local forms, file = hygiene.expand(text, {file = "f", readable = true}), io.tmpfile()
        assert.equal(support.run(support.command .. " expand --readable -", text), forms:to_text())
        assert.matches('"mappings"', forms:to_text("source-map"))
        forms:write(file, "json")
        file:seek("set")
        assert.equal(forms:to_text("json"), file:read("*a"))
        file:close()
        assert.matches("closed file", failure(forms.write, forms, file))
        assert.matches("unknown format", failure(forms.to_text, forms, "xml"))
    end)

    it("gets ranges", function()
        local form = context:expand(
            "(define-syntax m (syntax-rules () ((_ x) (lambda (t) x))))\n(m abc)", "f")[1]
        assert.same({"f:2:1-8", "f:1:42-56", "f:2:1-8"},
                    {span(form:origin().range), span(form:origin().template_range),
                     span(form.clauses[1].parameters[1]:origin().range)})
        context:set_source("f", "if then")
        local syntax = context:syntax({S"if"}, {file = "f", line = 1, column = 1},
                                      {line = 1, column = 8})
        local err = failure(context.expand, context, {syntax})
        assert.same({"f:1:1-8", "if then", 8},
                    {span(syntax:origin().range), err.text, err.finish.column})
    end)

    it("tells a macro where it is used", function()
        local origin
        local own = context:environment()
        own:define_macro("here", function(call) origin = call:origin() return 0 end)
        own:expand("(define-syntax m (syntax-rules () ((_) (here))))\n(m)", "f")
        assert.same({"f:2:1-4", "f:1:40-46"}, {span(origin.range), span(origin.template_range)})
    end)

    it("gets warnings", function()
        local warning
        hygiene.expand("(fluid-let ((x 1)) x)",
                       {target = "minimal", warner = function(each) warning = each end})
        assert.same({"warning", 1}, {warning.severity, warning.line})
    end)

    it("gets all errors and bindings", function()
        local findings, named = context:check("(if)\n(lambda (x) (lambda) x)", "f"), {}
        assert.same({2, 13}, {#findings.errors, findings.errors[2].column})
        for _, binding in ipairs(findings.bindings) do
            named[binding.name] = binding
        end
        assert.same({"variable", "f:2:10-11", "f:2:22-23"},
                    {named.x.kind, span(named.x.binder), span(named.x.references[1])})
        assert.equal(2, #env:check(context:read("(if) (if)")).errors)

        findings = context:check("(import (rnrs)) (define-record-type p (fields x)) p-x")
        for _, binding in ipairs(findings.bindings) do
            named[binding.name] = binding
        end
        assert.equal("p", findings.bindings[named["p-x"].parts[1].binding].name)
    end)
end)
