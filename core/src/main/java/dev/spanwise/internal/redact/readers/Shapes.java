package dev.spanwise.internal.redact.readers;

import static dev.spanwise.internal.redact.scan.Masks.MASK;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.spanwise.internal.redact.names.Chars;
import dev.spanwise.internal.redact.scan.Masks;
import dev.spanwise.internal.redact.scan.Scan;
import java.util.Base64;

/** The credentials that need no name: Bearer and Basic, a JSON web token, a private key in PEM. */
public final class Shapes {
  private static final String DASHES = "-----";
  private static final String BEGIN = DASHES + "BEGIN ";
  private static final String BEARER = "Bearer ";
  private static final String BASIC = "Basic ";
  private static final String AFTER_BEARER_IN_PROSE =
      "token tokens auth authentication authorization scheme header prefix credentials value"
          + " access of is are was and or in to for from with must";
  private static final String IN_A_CHALLENGE =
      "realm scope error error_description resource_metadata authorization_uri";

  private static final int MIN_BASIC = 6;
  private static final int MAX_ENGLISH_WORD = 16;
  private static final int MIN_OPAQUE = 7;
  private static final int MIN_OPAQUE_WITH_PARTS = 20;
  private static final int MIN_OPAQUE_DIGITS = 9;

  private Shapes() {}

  /** Takes the index of a {@code b} in either case. */
  public static boolean isSchemeAt(String text, int at) {
    return (Chars.at(text, at + BEARER.length() - 1) == ' '
            && (text.charAt(at + BEARER.length() - 2) | 32) == 'r'
            && Chars.startsWithIgnoringCase(text, at, BEARER))
        || (text.charAt(at) == 'B'
            && text.startsWith(BASIC, at)
            && isBasicCredential(text, at + BASIC.length()));
  }

  /** Takes the index of the {@code J} in what a JSON object starts with in Base64. */
  public static boolean mayBeWebTokenAt(String text, int at) {
    return text.startsWith("eyJ", at - 2) && isBase64Url(Chars.at(text, at + 1));
  }

  public static boolean isPrivateKeyAt(String text, int at) {
    if (!text.startsWith(BEGIN, at)) {
      return false;
    }
    for (at += BEGIN.length(); Chars.isLetterOrDigit(Chars.at(text, at)); ) {
      if (text.startsWith("PRIVATE KEY", at)) {
        return true;
      }
      at = Chars.skipBlanks(text, Chars.wordEnd(text, at));
    }
    return false;
  }

  /** Returns the end of the PEM block that starts here, or the start if none does. */
  static int pemEnd(String text, int start) {
    if (!text.startsWith(BEGIN, start)) {
      return start;
    }
    int footer = text.indexOf(DASHES + "END", start);
    int dashes = footer < 0 ? -1 : text.indexOf(DASHES, footer + DASHES.length());
    return dashes < 0 ? text.length() : dashes + DASHES.length();
  }

  static int maskAfterScheme(Scan scan, int scheme) {
    String text = scan.text;
    int start = Chars.skipBlanks(text, Chars.wordEnd(text, scheme));
    char first = Chars.at(text, start);
    if (Chars.isLetterOrDigit(Chars.at(text, scheme - 1))
        || !(isBase64Url(first) || Chars.isOneOf(first, "+/~"))
        || isProse(text, start, text.charAt(scheme) == 'b')
        || (Chars.at(text, scheme - 1) == '=' && Joiners.isMemberAt(text, start, '='))
        || Chars.isWordAt(text, start, IN_A_CHALLENGE)) {
      return scheme + 1;
    }
    scan.mask(start, Words.end(scan, start), MASK);
    return start; // the word may itself be the name of a secret
  }

  static int maskWebToken(Scan scan, int start) {
    String text = scan.text;
    int end = start;
    boolean hasPayload = false;
    while (isBase64Url(Chars.at(text, end)) || joinsParts(text, end)) {
      hasPayload |= text.charAt(end++) == '.';
    }
    if (!hasPayload) {
      return end;
    }
    return scan.mask(start, end, scan.around(start).inQuery() ? Masks.IN_URL : MASK);
  }

  /**
   * Returns the end of a word that is neither prose nor a small number, an address or an error's
   * code, or else the start. After a name that may be prose, such a word is taken for its secret.
   */
  static int opaqueWordEnd(String text, int start) {
    int end = start;
    int digits = 0;
    boolean letters = false;
    boolean parts = false;
    for (; end < start + Chars.SIGHT; end++) {
      char c = Chars.at(text, end);
      if (c == '/' ? end > start : joinsParts(text, end)) {
        parts = true;
      } else if (!isBase64Url(c) && c != '+' && c != '=') {
        break;
      }
      digits += Chars.isDigit(c) ? 1 : 0;
      letters |= Chars.isAsciiLetter(c);
    }
    boolean opaque =
        end - start >= (parts ? MIN_OPAQUE_WITH_PARTS : MIN_OPAQUE)
            && digits >= (letters ? 1 : MIN_OPAQUE_DIGITS)
            && !Chars.isOneOf(Chars.at(text, end), ":(");
    return opaque ? end : start;
  }

  private static boolean joinsParts(String text, int at) {
    char next = Chars.at(text, at + 1);
    return Chars.at(text, at) == '.' && (next == '.' || isBase64Url(next));
  }

  /** Knows "Bearer token is malformed" and "the bearer of bad news". */
  private static boolean isProse(String text, int start, boolean inLowerCase) {
    int end = start + 1;
    while (Character.isLowerCase(Chars.at(text, end))) {
      end++;
    }
    char next = Chars.at(text, end);
    boolean isWord =
        Chars.isAsciiLetter(text.charAt(start))
            && end - start <= MAX_ENGLISH_WORD
            && !isBase64Url(next)
            && (next <= ' ' || !Chars.isLetterOrDigit(Chars.at(text, end + 1)));
    boolean inSentence = inLowerCase && Chars.isOneOf(next, " .,");
    return Chars.isWordAt(text, start, "JWT")
        || (isWord && (inSentence || Chars.isWordAt(text, start, AFTER_BEARER_IN_PROSE)));
  }

  /** Only Base64 of printable text with a colon tells a credential from "Basic arithmetic". */
  private static boolean isBasicCredential(String text, int start) {
    int end = start;
    while (end < start + Chars.SIGHT && isBase64(Chars.at(text, end))) {
      end++;
    }
    end -= (end - start) % 4 == 1 ? 1 : 0;
    if (end - start < MIN_BASIC) {
      return false;
    }
    String decoded = new String(Base64.getDecoder().decode(text.substring(start, end)), ISO_8859_1);
    int colon = decoded.indexOf(':');
    for (int at = 0; at < colon; at++) {
      if (decoded.charAt(at) < ' ' || decoded.charAt(at) > '~') {
        return false;
      }
    }
    return colon >= 0;
  }

  private static boolean isBase64(char c) {
    return Chars.isAsciiLetter(c) || Chars.isDigit(c) || c == '+' || c == '/';
  }

  private static boolean isBase64Url(char c) {
    return Chars.isAsciiLetter(c) || Chars.isDigit(c) || c == '-' || c == '_';
  }
}
