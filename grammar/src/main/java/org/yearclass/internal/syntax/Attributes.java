package org.yearclass.internal.syntax;

import java.util.List;
import java.util.Optional;

/** The attributes of one declaration. The parser has seen to it that no two of them clash. */
public record Attributes(List<Attribute> all) {
  public static final Attributes NONE = new Attributes(List.of());

  public Optional<Attribute> find(Attribute.Kind kind) {
    for (Attribute attribute : all) {
      if (attribute.kind() == kind) {
        return Optional.of(attribute);
      }
    }
    return Optional.empty();
  }

  public boolean has(Attribute.Kind kind) {
    return find(kind).isPresent();
  }

  /** The quoted text of a description or a {@code column}. */
  public Optional<String> text(Attribute.Kind kind) {
    return find(kind).map(attribute -> ((Expr.Label) attribute.value()).text());
  }

  public String description() {
    return text(Attribute.Kind.DESCRIPTION).orElse("");
  }
}
