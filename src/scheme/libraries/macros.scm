;;; The macro systems other than those of the two standards.

(library (hygiene srfi-72)
  (rename srfi-72:define-syntax define-syntax) (rename srfi-72:syntax syntax)
  (rename srfi-72:quasisyntax quasisyntax) (rename srfi-72:syntax-case syntax-case)
  (rename srfi-72:with-syntax with-syntax) (rename srfi-72:bound-identifier=? bound-identifier=?)
  (rename srfi-72:free-identifier=? free-identifier=?) (rename %syntax-error syntax-error)
  datum->syntax expand identifier? literal-identifier=? make-capturing-identifier set-syntax!
  syntax->datum syntax-debug syntax-quote unquote unquote-splicing with-fresh-renaming-scope)

(library (hygiene lisp)
  alambda alet (rename expander-let aexpander-let)
  alias close-in-env current-env define-macro expander-let free-symbol-identifier? gensym macrolet
  macroexpand macroexpand-1 macroexpand-all rebound-symbol-identifier? symbol-macrolet)

(library (hygiene classic)
  (rename datum->syntax datum->syntax-object) (rename datum->syntax implicit-identifier)
  (rename syntax->datum syntax-object->datum) (rename %syntax-error syntax-error)
  extend-syntax with)

(library (r7rs-drafts macro-fascicle)
  (all (srfi 139)) (all (srfi 147)) (all (srfi 188)) (all (srfi 211 syntax-case))
  ... _ custom-ellipsis define-property erroneous-syntax generate-identifier identifier-defined?
  identifier-property identifier-syntax make-variable-transformer quote-syntax
  symbolic-identifier=? syntax-error unwrap-syntax)

(library (srfi 139) define-syntax-parameter syntax-parameterize)

(library (srfi 147)
  define-syntax (rename r7rs:let-syntax let-syntax) (rename r7rs:letrec-syntax letrec-syntax)
  (rename r7rs:syntax-rules syntax-rules))

(library (srfi 149) (rename srfi-149:syntax-rules syntax-rules))

(library (srfi 188)
  (rename r6rs:let-syntax splicing-let-syntax) (rename r6rs:letrec-syntax splicing-letrec-syntax))

(library (srfi 212) (rename srfi-212:alias alias))

(library (srfi 213) capture-lookup define-property)

(library (srfi 211)
  (all (srfi 211 define-macro)) (all (srfi 211 presyntax)) (all (srfi 211 syntax-case))
  (all (srfi 139)) (rename identifier=? sc-identifier=?)
  capture-syntactic-environment close-syntax construct-identifier er-macro-transformer
  generate-identifier identifier->symbol identifier-syntax ir-macro-transformer
  make-syntactic-closure make-synthetic-identifier make-variable-transformer rsc-macro-transformer
  sc-macro-transformer unwrap-syntax with-ellipsis)

(library (srfi 211 define-macro) (rename srfi-211:define-macro define-macro) lisp-transformer)

(library (srfi 211 explicit-renaming) er-macro-transformer identifier?)

(library (srfi 211 identifier-syntax) identifier-syntax)

(library (srfi 211 implicit-renaming) identifier? ir-macro-transformer)

(library (srfi 211 low-level)
  bound-identifier=? construct-identifier free-identifier=? generate-identifier identifier->symbol
  identifier? syntax unwrap-syntax)

(library (srfi 211 presyntax)
  preidentifier->symbol preidentifier?
  (rename syntax->datum presyntax->datum) (rename unwrap-syntax unwrap-presyntax))

(library (srfi 211 syntactic-closures)
  capture-syntactic-environment close-syntax identifier=? identifier? make-syntactic-closure
  make-synthetic-identifier rsc-macro-transformer sc-macro-transformer)

(library (srfi 211 syntax-case)
  bound-identifier=? datum->syntax free-identifier=? generate-temporaries identifier? quasisyntax
  syntax syntax->datum syntax-case syntax-violation unsyntax unsyntax-splicing with-syntax)

(library (srfi 211 syntax-parameter) (all (srfi 139)))

(library (srfi 211 variable-transformer) make-variable-transformer)

(library (srfi 211 with-ellipsis) with-ellipsis)
