package org.yearclass.internal.syntax;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.tree.TerminalNode;
import org.jspecify.annotations.Nullable;
import org.yearclass.internal.antlr.YearclassParser;
import org.yearclass.internal.text.Message;
import org.yearclass.internal.text.Span;

/** Turns the parse tree of an expression into its syntax tree. */
final class ExprBuilder {
  private static final Set<String> COMPARISONS = Set.of("==", "!=", "<", "<=", ">", ">=");

  private final Lines lines;

  ExprBuilder(Lines lines) {
    this.lines = lines;
  }

  Span span(ParserRuleContext context) {
    return lines.span(context.getStart(), context.getStop());
  }

  Span span(Token token) {
    return lines.span(token, token);
  }

  Expr.Name name(YearclassParser.NameContext context) {
    String text = Normalizer.normalize(context.getText(), Normalizer.Form.NFC);
    return new Expr.Name(span(context), text);
  }

  Expr.Label label(TerminalNode quoted) {
    String text = quoted.getText();
    return new Expr.Label(
        span(quoted.getSymbol()), text.substring(1, text.length() - 1).replace("\"\"", "\""));
  }

  Expr.Literal number(TerminalNode digits) {
    return new Expr.Literal(span(digits.getSymbol()), Double.parseDouble(digits.getText()));
  }

  @Nullable Expr optional(YearclassParser.@Nullable ExprContext context) {
    return context == null ? null : expr(context);
  }

  List<Expr> all(List<YearclassParser.ExprContext> contexts) {
    List<Expr> all = new ArrayList<>();
    for (YearclassParser.ExprContext context : contexts) {
      all.add(expr(context));
    }
    return List.copyOf(all);
  }

  Expr range(YearclassParser.RangeContext context) {
    List<Expr> ends = all(context.expr());
    if (ends.size() == 1) {
      return ends.get(0);
    }
    return new Expr.Range(
        span(context), ends.get(0), ends.get(1), ends.size() == 3 ? ends.get(2) : null);
  }

  /** Insists on {@code low..high}, with no step. */
  Expr.Range interval(Expr expr) {
    if (expr instanceof Expr.Range range && range.step() == null) {
      return range;
    }
    throw Message.NOT_AN_INTERVAL.error(expr.span());
  }

  Expr.Call call(YearclassParser.CallContext context) {
    List<Expr.Argument> arguments = new ArrayList<>();
    for (YearclassParser.ArgumentContext argument : context.argument()) {
      Expr.Name name = argument.name() == null ? null : name(argument.name());
      arguments.add(new Expr.Argument(name, expr(argument.expr())));
    }
    return new Expr.Call(span(context), name(context.name()), List.copyOf(arguments));
  }

  Expr expr(YearclassParser.ExprContext context) {
    Span span = span(context);
    if (context instanceof YearclassParser.ReferenceContext reference) {
      return name(reference.name());
    } else if (context instanceof YearclassParser.NumberContext number) {
      return number(number.NUMBER());
    } else if (context instanceof YearclassParser.BinaryContext binary) {
      String operator = binary.op.getText();
      if (COMPARISONS.contains(operator)
          && binary.expr(0) instanceof YearclassParser.BinaryContext left
          && COMPARISONS.contains(left.op.getText())) {
        throw Message.CHAINED_COMPARISON.error(span);
      }
      return new Expr.Operation(span, operator, all(binary.expr()));
    } else if (context instanceof YearclassParser.UnaryContext unary) {
      return new Expr.Operation(span, unary.op.getText(), List.of(expr(unary.expr())));
    } else if (context instanceof YearclassParser.ChoiceContext choice) {
      return new Expr.Operation(span, "if", all(choice.expr()));
    } else if (context instanceof YearclassParser.GroupContext group) {
      return expr(group.expr());
    } else if (context instanceof YearclassParser.InvocationContext invocation) {
      return call(invocation.call());
    } else if (context instanceof YearclassParser.IndexContext index) {
      return new Expr.Index(
          span, name(index.name()), index.range().stream().map(this::range).toList());
    } else if (context instanceof YearclassParser.LabelContext label) {
      return label(label.STRING());
    } else if (context instanceof YearclassParser.ListContext list) {
      return new Expr.Items(span, all(list.expr()));
    } else if (context instanceof YearclassParser.MemberContext member) {
      return new Expr.Member(span, expr(member.expr()), name(member.name()));
    } else if (context instanceof YearclassParser.DrawContext draw) {
      return new Expr.Draw(span, call(draw.call()));
    } else if (context instanceof YearclassParser.DensityContext density) {
      return new Expr.Density(span, expr(density.expr()), call(density.call()));
    } else if (context instanceof YearclassParser.SearchContext search) {
      boolean maximum = search.kind.getText().equals("argmax");
      Expr body = expr(search.expr());
      if (!maximum && !(body instanceof Expr.Operation top && top.operator().equals("=="))) {
        throw Message.SOLVE_NEEDS_EQUATION.error(body.span());
      }
      return new Expr.Search(
          span, maximum, name(search.name()), interval(range(search.range())), body);
    }
    return new Expr.Literal(span, context.getText().equals("true") ? 1 : 0);
  }
}
