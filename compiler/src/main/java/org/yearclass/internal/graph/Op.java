package org.yearclass.internal.graph;

import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.InverseErfc;

/** The primitives, each with its value and its derivative rule side by side. */
public enum Op {
  CONSTANT,
  INPUT,
  ADD((x, y) -> x + y, (g, n, k, d) -> d),
  SUB((x, y) -> x - y, (g, n, k, d) -> k == 0 ? d : g.neg(d)),
  MUL((x, y) -> x * y, (g, n, k, d) -> g.mul(d, g.operand(n, 1 - k))),
  DIV(
      (x, y) -> x / y,
      (g, n, k, d) -> {
        int share = g.div(d, g.operand(n, 1));
        return k == 0 ? share : g.mul(share, g.neg(n));
      }),
  NEG((x, y) -> -x, (g, n, k, d) -> g.neg(d)),
  /** A product that is zero whenever its first factor is, even if the second is not a number. */
  MASK(
      (x, y) -> x == 0 ? 0 : x * y,
      (g, n, k, d) -> k == 0 ? g.mask(d, g.operand(n, 1)) : g.maskEither(g.operand(n, 0), d)),
  /** A product that is zero whenever either factor is. The derivatives of masks need it. */
  MASK_EITHER(
      (x, y) -> x == 0 || y == 0 ? 0 : x * y, (g, n, k, d) -> g.maskEither(d, g.operand(n, 1 - k))),
  POW(Math::pow, Op::powerRule),
  EXP((x, y) -> Math.exp(x), (g, n, k, d) -> g.mul(d, n)),
  EXPM1((x, y) -> Math.expm1(x), (g, n, k, d) -> g.mul(d, g.unary(Op.EXP, g.operand(n, 0)))),
  LOG((x, y) -> Math.log(x), (g, n, k, d) -> g.div(d, g.operand(n, 0))),
  LOG1P((x, y) -> Math.log1p(x), (g, n, k, d) -> g.div(d, g.add(Graph.ONE, g.operand(n, 0)))),
  SQRT((x, y) -> Math.sqrt(x), (g, n, k, d) -> g.mask(d, g.div(g.constant(0.5), n))),
  /** 1 / (1 + exp(-x)), whose derivative stays finite where that formula's overflows. */
  LOGISTIC(
      (x, y) -> 1 / (1 + Math.exp(-x)), (g, n, k, d) -> g.mul(d, g.mul(n, g.sub(Graph.ONE, n)))),
  /** The slope of {@link #MEAN_DECAY}, from its argument and its value. */
  MEAN_DECAY_SLOPE(
      (x, y) -> (1 - y * (1 + x)) / x,
      (g, n, k, d) -> {
        int x = g.operand(n, 0);
        return g.mul(d, g.neg(g.div(k == 0 ? g.add(g.operand(n, 1), n) : g.add(Graph.ONE, x), x)));
      }),
  /** (1 - exp(-x)) / x as one node. Models of decay at a constant rate are full of it. */
  MEAN_DECAY(
      (x, y) -> (1 - Math.exp(-x)) / x,
      (g, n, k, d) -> g.mul(d, g.binary(Op.MEAN_DECAY_SLOPE, g.operand(n, 0), n))),
  SIN((x, y) -> Math.sin(x), (g, n, k, d) -> g.mul(d, cosine(g, g.operand(n, 0)))),
  COS((x, y) -> Math.cos(x), (g, n, k, d) -> g.mul(d, g.neg(g.unary(Op.SIN, g.operand(n, 0))))),
  ATAN(
      (x, y) -> Math.atan(x),
      (g, n, k, d) -> g.div(d, g.add(Graph.ONE, g.mul(g.operand(n, 0), g.operand(n, 0))))),
  TANH((x, y) -> Math.tanh(x), (g, n, k, d) -> g.mul(d, g.sub(Graph.ONE, g.mul(n, n)))),
  /** The derivative of the digamma function of the order given by the second operand. */
  POLYGAMMA(
      (x, y) -> GammaFunctions.polygamma((int) y, x),
      (g, n, k, d) ->
          g.mul(d, g.binary(g.op(n), g.operand(n, 0), g.add(g.operand(n, 1), Graph.ONE)))),
  LGAMMA(
      (x, y) -> GammaFunctions.logGamma(x),
      (g, n, k, d) -> g.mul(d, g.binary(Op.POLYGAMMA, g.operand(n, 0), Graph.ZERO))),
  PNORM(
      (x, y) -> 0.5 * Erfc.value(-x / Math.sqrt(2)),
      (g, n, k, d) -> g.mul(d, normalDensity(g, g.operand(n, 0)))),
  QNORM(
      (x, y) -> x < 0 || x > 1 ? Double.NaN : -Math.sqrt(2) * InverseErfc.value(2 * x),
      (g, n, k, d) -> g.div(d, normalDensity(g, n))),
  FLOOR((x, y) -> Math.floor(x), Op::flat),
  // A comparison with NaN is NaN, so that a broken condition cannot quietly pick an arm.
  LESS((x, y) -> x < y ? 1 : x >= y ? 0 : Double.NaN, Op::flat),
  AT_MOST((x, y) -> x <= y ? 1 : x > y ? 0 : Double.NaN, Op::flat),
  EQUAL((x, y) -> x == y ? 1 : x < y || x > y ? 0 : Double.NaN, Op::flat),
  ABS(
      (x, y) -> Math.abs(x),
      (g, n, k, d) -> {
        int x = g.operand(n, 0);
        return g.mul(d, g.sub(g.binary(Op.LESS, Graph.ZERO, x), g.binary(Op.LESS, x, Graph.ZERO)));
      }),
  // In a tie the first operand takes the whole derivative.
  MAX(
      Math::max,
      (g, n, k, d) ->
          g.mul(d, g.binary(k == 0 ? Op.AT_MOST : Op.LESS, g.operand(n, 1 - k), g.operand(n, k)))),
  MIN(
      Math::min,
      (g, n, k, d) ->
          g.mul(d, g.binary(k == 0 ? Op.AT_MOST : Op.LESS, g.operand(n, k), g.operand(n, 1 - k)))),
  /** Operands: a condition, the value where it holds, and the value where it does not. */
  SELECT(
      (g, n, k, d) ->
          k == 0
              ? Graph.ZERO
              : g.select(g.operand(n, 0), k == 1 ? d : Graph.ZERO, k == 1 ? Graph.ZERO : d)),
  // Random draws, from a uniform number. They have no derivative, and nothing asks for one.
  QGAMMA(Quantiles::gamma, Op::undefined),
  QPOISSON(Quantiles::poisson, Op::undefined),
  QBINOMIAL(3, x -> Quantiles.binomial(x[0], x[1], x[2])),
  // Cumulative probabilities, for residuals. Nothing asks for their derivatives either.
  PGAMMA(Cumulative::gamma, Op::undefined),
  PBETA(3, x -> Cumulative.beta(x[0], x[1], x[2])),
  PBETA_BINOMIAL(4, x -> Cumulative.betaBinomial(x[0], x[1], x[2], x[3])),
  // Summaries over the draws of a posterior. Of a single point, each is that point's value.
  QUANTILE_OF_DRAWS(
      (x, y) -> y >= 0 && y <= 1 ? x : Double.NaN, (g, n, k, d) -> k == 0 ? d : Graph.ZERO),
  MEAN_OF_DRAWS((x, y) -> x, (g, n, k, d) -> d),
  SUM((g, n, k, d) -> d),
  /** The sum of the products of operands 0 and 1, 2 and 3, and so on. */
  DOT((g, n, k, d) -> g.mul(d, g.operand(n, k ^ 1))),
  /** Operands: the ends of the range, then whatever the {@link Search}'s body reads. */
  SEARCH((g, n, k, d) -> g.mul(d, g.searchPartials(n)[k]));

  /** Builds {@code d} times the partial derivative of node {@code n} in its operand {@code k}. */
  interface Rule {
    int chain(Graph g, int n, int k, int d);
  }

  private final DoubleBinaryOperator value;
  private final int operands;
  private final ToDoubleFunction<double[]> many;
  final Rule rule;

  Op() {
    this(Op::flat);
  }

  Op(Rule rule) {
    this((x, y) -> Double.NaN, rule);
  }

  Op(DoubleBinaryOperator value, Rule rule) {
    this(value, rule, 0, x -> value.applyAsDouble(x[0], x[x.length - 1]));
  }

  Op(int operands, ToDoubleFunction<double[]> many) {
    this((x, y) -> Double.NaN, Op::undefined, operands, many);
  }

  Op(DoubleBinaryOperator value, Rule rule, int operands, ToDoubleFunction<double[]> many) {
    this.value = value;
    this.rule = rule;
    this.operands = operands;
    this.many = many;
  }

  /** How many operands a primitive of three or more has; 0 for any other. */
  public int operands() {
    return operands;
  }

  /** The value of a primitive with a fixed number of operands, but for {@link #SELECT}. */
  public double apply(double[] x) {
    return many.applyAsDouble(x);
  }

  /** The value of a primitive with one or two operands; one with a single operand ignores y. */
  public double apply(double x, double y) {
    return value.applyAsDouble(x, y);
  }

  /** The value of {@link #SELECT}. */
  public static double select(double condition, double yes, double no) {
    return condition == 0 ? no : Double.isNaN(condition) ? condition : yes;
  }

  private static int flat(Graph g, int n, int k, int d) {
    return Graph.ZERO;
  }

  private static int undefined(Graph g, int n, int k, int d) {
    return g.constant(Double.NaN);
  }

  /** Whether the value is always 1 or 0, given that the arms of a {@link #SELECT} are. */
  public boolean isComparison() {
    return this == LESS || this == AT_MOST || this == EQUAL;
  }

  private static int powerRule(Graph g, int n, int k, int d) {
    int base = g.operand(n, 0);
    int exponent = g.operand(n, 1);
    return k == 0
        ? g.mask(d, g.mul(exponent, g.binary(POW, base, g.sub(exponent, Graph.ONE))))
        : g.mask(d, g.mask(n, g.unary(LOG, base)));
  }

  private static int cosine(Graph g, int x) {
    return g.unary(COS, x);
  }

  private static int normalDensity(Graph g, int x) {
    int kernel = g.unary(EXP, g.mul(g.constant(-0.5), g.mul(x, x)));
    return g.mul(g.constant(1 / Math.sqrt(2 * Math.PI)), kernel);
  }
}
