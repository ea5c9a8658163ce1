package dev.spanwise.internal.redact.names;

/** Tells the class of an exception, such as {@code shop.WeakPassword}, from a secret's label. */
public final class ClassNames {
  private ClassNames() {}

  /** Returns the end of what is spelled as a class here, or the start. */
  public static int end(String text, int start) {
    int end = start;
    while (Character.isJavaIdentifierPart(Chars.at(text, end)) && Chars.at(text, end) > ' ') {
      end += Chars.at(text, end + 1) == '.' ? 2 : 1;
    }
    int simple = start;
    while (simple < end && !startsSimpleName(text, start, simple)) {
      simple++;
    }
    for (int at = simple; at < end; at++) {
      if (Character.isLowerCase(text.charAt(at))) {
        return Character.isUpperCase(text.charAt(lastPart(text, start, end))) ? end : start;
      }
    }
    return start;
  }

  /** Returns the number of packages and outer classes that a name has. */
  public static int qualifiers(String text, int start, int end) {
    int count = 0;
    for (int at = start; at < end; at++) {
      count += text.charAt(at) == '.' || text.charAt(at) == '$' ? 1 : 0;
    }
    return count;
  }

  /** Returns whether a name says more than {@code Password} or {@code ApiKey} does. */
  public static boolean isMoreThanLabel(String text, int start, int end, SecretNames names) {
    int last = lastPart(text, start, end);
    return names.reach(text, last + 1, end) == names.reach(text, last, end);
  }

  private static boolean startsSimpleName(String text, int start, int at) {
    return Character.isUpperCase(text.charAt(at)) && (at == start || text.charAt(at - 1) == '.');
  }

  /** Leaves out the number that a local class has before its name. */
  private static int lastPart(String text, int start, int end) {
    int at = end;
    while (at > start && text.charAt(at - 1) != '.' && text.charAt(at - 1) != '$') {
      at--;
    }
    while (at < end - 1 && Chars.isDigit(text.charAt(at))) {
      at++;
    }
    return Math.min(at, end - 1);
  }
}
