;;; The derived syntax of the other macro systems.

;;; (hygiene lisp)

;; The procedure gets the macro's name, for the message about a wrong number of operands.
(define-syntax define-macro
  (lambda (form)
    (syntax-case form ()
      ((_ (name . formals) first more ...)
       (identifier? #'name)
       #'(define-syntax name (%operand-macro (let ((name (lambda formals first more ...))) name))))
      ((_ name procedure) (identifier? #'name) #'(define-syntax name (%operand-macro procedure)))
      (_ (%expected "(define-macro (name formal ...) body ...)" form)))))

;; Here the procedure of the second form takes the whole use.
(define-syntax srfi-211:define-macro
  (lambda (form)
    (syntax-case form ()
      ((_ name procedure) (identifier? #'name) #'(define-syntax name (lisp-transformer procedure)))
      ((_ . rest) #'(define-macro . rest))
      (_ (%expected "(define-macro (name formal ...) body ...)" form)))))

(define-syntax macrolet
  (lambda (form)
    (syntax-case form ()
      ((_ ((name formals first more ...) ...) body ...)
       (begin
         (%check-identifiers form #'(name ...))
         #'(r6rs:let-syntax ((name (%operand-macro (let ((name (lambda formals first more ...))) name)))
                             ...)
             body ...)))
      ((_ (((name . formals) first more ...) ...) body ...)
       #'(macrolet ((name formals first more ...) ...) body ...))
      (_ (%expected "(macrolet ((name formals body ...) ...) form ...)" form)))))

;; The expansion is syntax that the user wrote, so it is put in as it is.
(define-syntax symbol-macrolet
  (lambda (form)
    (syntax-case form ()
      ((_ ((name expansion) ...) body ...)
       (begin
         (%check-identifiers form #'(name ...))
         #'(r6rs:let-syntax ((name (%symbol-macro (lambda ignored (syntax-quote expansion)))) ...)
             body ...)))
      (_ (%expected "(symbol-macrolet ((name expansion) ...) form ...)" form)))))

;; As in Costanza and D'Hondt's paper, their variables expand into internal names.
(define-syntax alambda
  (syntax-rules ()
    ((_ formals first more ...) (lambda formals (%with-internal-names formals first more ...)))))

(define-syntax alet
  (syntax-rules ()
    ((_ ((name value) ...) first more ...)
     (let ((name value) ...) (%with-internal-names (name ...) first more ...)))
    ((_ loop ((name value) ...) first more ...)
     (let loop ((name value) ...) (%with-internal-names (loop name ...) first more ...)))))

(define-syntax expander-let
  (lambda (form)
    (define (maker kind)
      (case (syntax->datum kind)
        ((list-macro) #'%list-macro)
        ((symbol-macro) #'%symbol-macro)
        (else (%expected "list-macro or symbol-macro" form kind))))
    (syntax-case form ()
      ((_ ((name kind procedure) ...) body ...)
       (with-syntax (((make ...) (map maker #'(kind ...))))
         (%check-identifiers form #'(name ...))
         #'(r6rs:let-syntax ((name (make procedure)) ...) body ...)))
      (_ (%expected "(expander-let ((name kind procedure) ...) form ...)" form)))))

;; An identifier is looked up in the namespace of the place where it lands, unless it has its own.
(define-syntax alias
  (lambda (form)
    (syntax-case form ()
      ((_ name) (identifier? #'name) #'(syntax name))
      ((_ name space)
       (and (identifier? #'name) (identifier? #'space))
       #`(syntax #,(%in-space #'name #'space)))
      (_ (%expected "(alias name) or (alias name namespace)" form)))))

;;; (r7rs-drafts macro-fascicle)

(define-syntax erroneous-syntax
  (syntax-rules ()
    ((_) (erroneous-syntax "this keyword cannot be used here"))
    ((_ message) (lambda (form) (syntax-violation #f message form)))))

;;; Syntactic closures

(define-syntax %captured-environment
  (%explicit-transformer
   (lambda (form use own)
     (let ((procedure (cadr form)) (here (caddr form)))
       (datum->syntax here (procedure (%environment-around here)))))))

;;; (hygiene srfi-72)

(define-syntax srfi-72:define-syntax
  (lambda (form)
    (syntax-case form ()
      ((_ (name . formals) first more ...)
       (identifier? #'name)
       #'(define-syntax name (%applied-to-form (lambda (keyword . formals) first more ...))))
      ((_ name value) (identifier? #'name) #'(define-syntax name (%any-value value)))
      (_ (%expected "(define-syntax name value) or (define-syntax (name formal ...) body ...)"
                    form)))))

;;; (hygiene classic)

(define-syntax with (%auxiliary))

;; In a fender and in the values of `with`, 'x is the datum that the template x makes.
(define-syntax extend-syntax
  (lambda (form)
    (define (with-data name expression)
      #`(r7rs:let-syntax ((#,(datum->syntax name 'quote)
                           (syntax-rules () ((_ template) (syntax->datum (syntax template))))))
          #,expression))
    (define (output name expansion)
      (syntax-case expansion (with)
        ((with ((pattern value) ...) inner)
         (with-syntax (((value ...) (map (lambda (value) (with-data name value)) #'(value ...))))
           #`(with-syntax ((pattern (datum->syntax (syntax-case use () ((k . _) #'k)) value)) ...)
               #,(output name #'inner))))
        ((with . rest) (%expected "(with ((pattern expression) ...) template)" form expansion))
        (_ #`(syntax #,expansion))))
    (define (clause name rule)
      (syntax-case rule ()
        (((_ . pattern) expansion) #`((_ . pattern) #,(output name #'expansion)))
        (((_ . pattern) fender expansion)
         #`((_ . pattern) #,(with-data name #'fender) #,(output name #'expansion)))
        (_ (%expected "(pattern [fender] template)" form rule))))
    (syntax-case form ()
      ((_ (name key ...) rule ...)
       (begin
         (%check-identifiers form #'(name key ...))
         #`(define-syntax name
             (lambda (use)
               (syntax-case use (key ...)
                 #,@(map (lambda (rule) (clause #'name rule)) #'(rule ...)))))))
      (_ (%expected "(extend-syntax (name key ...) (pattern [fender] template) ...)" form)))))
