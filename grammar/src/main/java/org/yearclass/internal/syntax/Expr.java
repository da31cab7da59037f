package org.yearclass.internal.syntax;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.yearclass.internal.text.Span;

/** An expression. */
public sealed interface Expr {
  Span span();

  /** The expressions directly inside this one. */
  default List<Expr> children() {
    return List.of();
  }

  /** A number; {@code true} is 1 and {@code false} is 0. */
  record Literal(Span span, double value) implements Expr {}

  /** Quoted text. */
  record Label(Span span, String text) implements Expr {}

  /** A name, whether it is being declared or used. */
  record Name(Span span, String text) implements Expr {}

  /** {@code N[y, age]}. */
  record Index(Span span, Name array, List<Expr> subscripts) implements Expr {
    @Override
    public List<Expr> children() {
      return Stream.concat(Stream.of(array), subscripts.stream()).toList();
    }
  }

  /** A prefix operator with one operand, an infix one with two, or {@code if} with three. */
  record Operation(Span span, String operator, List<Expr> children) implements Expr {}

  /** {@code year in survey_year}. */
  record Member(Span span, Expr value, Name dimension) implements Expr {
    @Override
    public List<Expr> children() {
      return List.of(value, dimension);
    }
  }

  /** {@code from..to by step}. */
  record Range(Span span, Expr from, Expr to, @Nullable Expr step) implements Expr {
    @Override
    public List<Expr> children() {
      return step == null ? List.of(from, to) : List.of(from, to, step);
    }
  }

  /** {@code [1, 2, 3]}. */
  record Items(Span span, List<Expr> children) implements Expr {}

  /** An argument of a call, by position or by name. */
  record Argument(@Nullable Name name, Expr value) {
    public boolean isNamed(String text) {
      return name != null && name.text().equals(text);
    }
  }

  /** {@code f(x, size = n)}. */
  record Call(Span span, Name function, List<Argument> arguments) implements Expr {
    @Override
    public List<Expr> children() {
      return arguments.stream().map(Argument::value).toList();
    }
  }

  /** {@code solve(f in 0..3: ...)}, or {@code argmax} when {@code maximum} is set. */
  record Search(Span span, boolean maximum, Name unknown, Range range, Expr body) implements Expr {}

  /** {@code x ~ normal(m, s)}, as a statement or inside {@code nll(...)}. */
  record Density(Span span, Expr left, Call distribution) implements Expr {}

  /** {@code draw normal(m, s)}. */
  record Draw(Span span, Call distribution) implements Expr {}
}
