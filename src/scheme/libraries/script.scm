;;; What a script has in scope.

(library (hygiene script)
  (all (scheme base)) (all (scheme case-lambda)) (all (scheme char)) (all (scheme complex))
  (all (scheme cxr)) (all (scheme eval)) (all (scheme file)) (all (scheme inexact))
  (all (scheme lazy)) (all (scheme load)) (all (scheme process-context)) (all (scheme read))
  (all (scheme repl)) (all (scheme time)) (all (scheme write)) (all (scheme r5rs))
  (all (rnrs syntax-case))
  identifier-syntax
  define-library define-macro define-syntax-rule gensym import library)

;; What libraries of an earlier release have gained: see hyi_gives_way().
(library (%added-exports)
  alambda alet (rename expander-let aexpander-let) define-syntax-rule)
