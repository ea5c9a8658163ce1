package dev.spanwise.internal.redact;

/**
 * The quick look that clears nearly all text in one pass, without allocating. It may suspect
 * harmless text, but never clears what {@link TextRedaction} would change, however it is escaped.
 */
final class Suspicion {
  private static final long TRIGGERS = 1L << ':' | 1L << '=' | 1L << '%' | 1L << '-' | 1L << '@';

  private Suspicion() {}

  static boolean mayHoldSecret(String text, SecretNames names) {
    boolean sawUrl = false;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      // A shift uses the low six bits, so '@' (64) has bit 0.
      if (c <= '@' ? (TRIGGERS >>> c & 1) == 0 : c != '\\') {
        continue;
      }
      char next = i + 1 < text.length() ? text.charAt(i + 1) : ' ';
      if (c == ':' && (next == '/' || next == '\\')) {
        sawUrl = true;
      }
      boolean suspect =
          switch (c) {
            case ':', '=' -> names.mayEndAt(text, nameEnd(text, i));
            case '%' -> text.regionMatches(true, i, "%3D", 0, 3) && names.mayEndAt(text, i);
            case '-' ->
                mayBeOption(text, i) && names.mayEndAt(text, SecretNames.optionEnd(text, i));
            case '@' -> sawUrl;
            default -> c == '\\' && next == 'u';
          };
      if (suspect) {
        return true;
      }
    }
    return false;
  }

  private static boolean mayBeOption(String text, int dash) {
    return dash == 0
        || !SecretNames.isNamePart(text.charAt(dash - 1))
        || (dash > 1 && text.charAt(dash - 2) == '\\');
  }

  /** Steps back over the quotes and white space, escaped or not, between a name and its sign. */
  private static int nameEnd(String text, int sign) {
    int end = sign;
    while (end > 0) {
      char c = text.charAt(end - 1);
      boolean escapedSpace =
          (c == 'n' || c == 'r' || c == 't') && end > 1 && text.charAt(end - 2) == '\\';
      if (c > ' ' && c != '"' && c != '\'' && c != '\\' && !escapedSpace) {
        break;
      }
      end--;
    }
    return end;
  }
}
