;;; test.el --- The server in Eglot  -*- lexical-binding: t -*-
;; scripts/test loads the set-up of docs/editors.md first, and puts the server on the PATH.

(require 'ert)
(require 'eglot)

(defun shlsp-await (observe wanted)
  "Wait until the function OBSERVE gives a text that holds WANTED."
  (let ((deadline (+ (float-time) (/ (string-to-number (or (getenv "PATIENCE_MS") "120000")) 1000))))
    (while (and (not (string-search wanted (funcall observe))) (< (float-time) deadline))
      (accept-process-output nil 0.05))
    (should (string-search wanted (funcall observe)))))

(defun shlsp-settle ()
  "Do what the command loop does after a command, which a batch run has none of."
  (run-hooks 'post-command-hook)
  (shlsp-await (lambda () (if (eglot-managed-p) "attached" "")) "attached"))

(defun shlsp-findings ()
  "The texts of the buffer's diagnostics."
  (flymake-start)
  (mapconcat #'flymake-diagnostic-text (flymake-diagnostics) "\n"))

(defun shlsp-hover ()
  "The hover at point, as ElDoc gets it."
  (let (shown)
    (eglot-hover-eldoc-function (lambda (text &rest _) (setq shown (or text ""))))
    (shlsp-await (lambda () (if shown "answered" "")) "answered")
    shown))

(defun shlsp-open (files)
  "Write FILES, each a name and a text, into a new folder, and visit the first."
  (let ((default-directory (file-name-as-directory (make-temp-file "project" t))))
    (dolist (file files)
      (write-region (cadr file) nil (car file) nil 'quiet))
    (switch-to-buffer (find-file-noselect (caar files)))
    (shlsp-settle)))

(ert-deftest shlsp-diagnostic-hover-and-disk ()
  (shlsp-open '(("main.pl" ":- include(part).\ngo(Unused) :-\nassist(_).\n")
                ("part.pl" "%!  assist(-Advice) is det.\n%\n%   Gives good advice.\nassist(rest).\n")))
  (shlsp-await #'shlsp-findings "Unused occurs only once")
  (search-forward "assi")
  (shlsp-await #'shlsp-hover "Gives good advice.")
  (let ((tab-width 4) (indent-tabs-mode nil))
    (eglot-format))
  (should (string-search "\n    assist(_)." (buffer-string)))
  (write-region "other.\n" nil "part.pl" nil 'quiet)
  (save-buffer)
  (shlsp-await #'shlsp-findings "assist/1 is not defined")
  (eglot-shutdown-all))

(ert-deftest shlsp-library-keeps-the-server ()
  (shlsp-open '(("main.pl" "go :- rb_new(_).\n") ("other.pl" "broken(.\n")))
  (let ((server (eglot-current-server)))
    (search-forward "rb_")
    (xref-find-definitions "rb_new")
    (set-buffer (window-buffer))
    (should (equal (buffer-name) "rbtrees.pl"))
    (shlsp-settle)
    (should (eq (eglot-current-server) server))
    (shlsp-await #'shlsp-hover "rb_new")
    (should (equal (shlsp-findings) ""))
    (should-not flymake-list-only-diagnostics))
  (eglot-shutdown-all))
