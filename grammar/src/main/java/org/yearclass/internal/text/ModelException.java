package org.yearclass.internal.text;

/** An error in a model or its data. It is shown as its diagnostic, never as a stack trace. */
public final class ModelException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final transient Diagnostic diagnostic;

  ModelException(Diagnostic diagnostic) {
    super(null, null, false, false);
    this.diagnostic = diagnostic;
  }

  public Diagnostic diagnostic() {
    return diagnostic;
  }

  @Override
  public String getMessage() {
    return diagnostic.render("error");
  }
}
