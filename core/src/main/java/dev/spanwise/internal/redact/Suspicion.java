package dev.spanwise.internal.redact;

/**
 * The quick look that clears nearly all text in one pass, without allocating. It may suspect
 * harmless text, but never clears what {@link TextRedaction} would change, however it is escaped.
 */
final class Suspicion {
  private static final long TRIGGERS = 1L << ':' | 1L << '=' | 1L << '%' | 1L << '-' | 1L << '@';

  private static final String TRIGGER_CHARACTERS = ":=%-@\\";

  /** From here on, one vectorised search for each trigger beats one loop for all of them. */
  private static final int LONG_TEXT = 96;

  private Suspicion() {}

  static boolean mayHoldSecret(String text, SecretNames names) {
    return text.length() < LONG_TEXT ? byLoop(text, names) : bySearches(text, names);
  }

  static boolean byLoop(String text, SecretNames names) {
    boolean sawUrl = false;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      // A shift uses the low six bits, so '@' (64) has bit 0.
      if (c <= '@' ? (TRIGGERS >>> c & 1) == 0 : c != '\\') {
        continue;
      }
      sawUrl |= startsAuthority(text, i);
      if (c == '@' ? sawUrl : isSuspect(text, i, names)) {
        return true;
      }
    }
    return false;
  }

  static boolean bySearches(String text, SecretNames names) {
    int firstUrl = text.length();
    for (int trigger = 0; trigger < TRIGGER_CHARACTERS.length(); trigger++) {
      char c = TRIGGER_CHARACTERS.charAt(trigger);
      for (int i = text.indexOf(c); i >= 0; i = text.indexOf(c, i + 1)) {
        if (i < firstUrl && startsAuthority(text, i)) {
          firstUrl = i;
        }
        if (c == '@' ? i > firstUrl : isSuspect(text, i, names)) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean startsAuthority(String text, int at) {
    char next = Extents.charAt(text, at + 1);
    return text.charAt(at) == ':' && (next == '/' || next == '\\');
  }

  private static boolean isSuspect(String text, int at, SecretNames names) {
    char c = text.charAt(at);
    return switch (c) {
      case ':', '=' -> names.mayEndAt(text, nameEnd(text, at));
      case '%' -> text.regionMatches(true, at, "%3D", 0, 3) && names.mayEndAt(text, at);
      case '-' -> mayBeOption(text, at) && names.mayEndAt(text, SecretNames.optionEnd(text, at));
      default -> c == '\\' && Extents.charAt(text, at + 1) == 'u';
    };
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
