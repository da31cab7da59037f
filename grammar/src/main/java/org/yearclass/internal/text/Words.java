package org.yearclass.internal.text;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Numbers, lists and spelling suggestions as messages and tables show them, in any locale. */
public final class Words {
  private static final int LONGEST_LIST = 8;

  private Words() {}

  /** A number to six significant digits; whole numbers in full. */
  public static String number(double value) {
    return number(value, 6);
  }

  /** A number to so many significant digits, without trailing zeros. */
  public static String number(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "NaN" : value > 0 ? "infinity" : "-infinity";
    }
    double size = Math.abs(value);
    if (size < 1e12 && (value == Math.rint(value) || size >= Math.pow(10, digits))) {
      return Long.toString(Math.round(value));
    }
    BigDecimal rounded =
        BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
    if (size >= 1e-4 && size < 1e12) {
      return rounded.toPlainString();
    }
    int exponent = rounded.precision() - rounded.scale() - 1;
    return rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
  }

  /** A number with a fixed count of decimals. */
  public static String fixed(double value, int decimals) {
    if (!Double.isFinite(value) || Math.abs(value) >= 1e12) {
      return number(value);
    }
    return BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_UP).toPlainString();
  }

  /** As in "1 row" and "3 rows". */
  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /** As in "a, b and c"; a long list is cut short. */
  public static String list(Collection<String> items) {
    List<String> shown = new ArrayList<>(items);
    if (shown.size() > LONGEST_LIST + 1) {
      shown = new ArrayList<>(shown.subList(0, LONGEST_LIST));
      shown.add(items.size() - LONGEST_LIST + " more");
    }
    if (shown.size() < 2) {
      return shown.isEmpty() ? "none" : shown.get(0);
    }
    int last = shown.size() - 1;
    return String.join(", ", shown.subList(0, last)) + " and " + shown.get(last);
  }

  /** A list of names, each in backquotes. */
  public static String names(Collection<String> names) {
    return list(names.stream().map(name -> "`" + name + "`").toList());
  }

  /** Why a file could not be read or written, without the name of a Java class. */
  public static String reason(IOException failure) {
    if (failure instanceof AccessDeniedException) {
      return "permission denied";
    } else if (failure instanceof FileAlreadyExistsException) {
      return "a file is in the way";
    } else if (failure instanceof FileSystemException system) {
      return Objects.requireNonNullElse(system.getReason(), "no such file or folder");
    }
    return String.valueOf(failure.getMessage());
  }

  static Optional<String> closest(String word, Collection<String> known) {
    String best = null;
    int least = Math.min(word.length() - 1, Math.max(1, (word.length() + 1) / 3)) + 1;
    for (String candidate : new TreeSet<>(known)) {
      int edits = edits(word.toLowerCase(Locale.ROOT), candidate.toLowerCase(Locale.ROOT));
      if (edits < least && !candidate.equals(word)) {
        least = edits;
        best = candidate;
      }
    }
    return Optional.ofNullable(best);
  }

  /** Edit distance in which swapping two neighbours, the commonest slip, counts once. */
  private static int edits(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int change = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(change, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }

  /** Fills each {@code %s} of a template, showing doubles as {@link #number(double)} does. */
  static String fill(String template, @Nullable Object... values) {
    Object[] shown = new Object[values.length];
    for (int i = 0; i < values.length; i++) {
      shown[i] = values[i] instanceof Double value ? number(value) : String.valueOf(values[i]);
    }
    return String.format(Locale.ROOT, template, shown);
  }
}
