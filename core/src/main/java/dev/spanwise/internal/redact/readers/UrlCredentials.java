package dev.spanwise.internal.redact.readers;

import static dev.spanwise.internal.redact.scan.Masks.IN_URL;

import dev.spanwise.internal.redact.names.Chars;
import dev.spanwise.internal.redact.names.SecretNames;
import dev.spanwise.internal.redact.scan.Scan;

/**
 * Masks the credentials in URLs, which messages quote most often when they are malformed. After
 * {@code scheme://name:} anything but a port starts a password, which ends at the word's last
 * {@code @}.
 */
public final class UrlCredentials {
  private static final String ORACLE = ":oracle:";
  private static final long ENDS_NAME =
      1L << ':' | 1L << '/' | 1L << '?' | 1L << '#' | 1L << ';' | 1L << '"' | 1L << '<' | 1L << '>';
  private static final int MAX_PORT_DIGITS = 5;

  private final Scan scan;
  private final String text;
  private int maskedUpTo;

  UrlCredentials(Scan scan) {
    this.scan = scan;
    this.text = scan.text;
  }

  /** Returns the end of the user's name, or of the host if there is none. */
  public static int nameEnd(String text, int authority) {
    int at = authority;
    for (; at < text.length(); at++) {
      char c = text.charAt(at);
      if (c < '@'
          ? c <= ' ' || ((ENDS_NAME >>> c & 1) != 0 && !(c == ';' && isAfterDomain(text, at + 1)))
          : c == '@' || (c == '[' && (at == authority || !Chars.isNamePart(text.charAt(at - 1))))) {
        break;
      }
    }
    return at;
  }

  /** Tells the name in {@code smb://DOMAIN;ann:x@host} from a JDBC URL's {@code ;user=ann}. */
  private static boolean isAfterDomain(String text, int start) {
    return Chars.at(text, SecretNames.optionEnd(text, start)) == ':'
        && !text.startsWith("://", SecretNames.optionEnd(text, start));
  }

  /** Returns the end of what could be a port after this colon, or -1. */
  public static int portEnd(String text, int colon) {
    int end = colon + 1;
    while (end <= colon + MAX_PORT_DIGITS && Chars.isDigit(Chars.at(text, end))) {
      end++;
    }
    char next = Chars.at(text, end);
    boolean stops =
        next == '/' || next <= ' ' || next > '~' || Chars.isOneOf(next, "?#;,)]}\"'`<>.:\\|[");
    return stops && (end > colon + 1 || next <= ' ') ? end : -1;
  }

  /** Takes the colon after the driver in {@code jdbc:[p6spy:]oracle:thin:scott/tiger@db}. */
  public static boolean isOracleLoginAt(String text, int colon) {
    char last = Chars.at(text, colon - 1);
    int driver = colon - (last == 'i' ? "oci" : "thin").length();
    return (last == 'n' || last == 'i' || last == '8')
        && text.startsWith(ORACLE, driver - ORACLE.length())
        && Chars.at(text, colon + 1) != '@';
  }

  /** Returns where to read on. */
  int inAuthority(int authority) {
    if (authority < maskedUpTo) {
      return authority;
    }
    int end = nameEnd(text, authority);
    int lastAt = -1;
    while (Chars.at(text, end) == '@') { // a name may be a mail address
      lastAt = end;
      end = nameEnd(text, end + 1);
    }
    if (Chars.at(text, end) == ':' && isPassword(authority, end)) {
      return password(authority, end);
    } else if (lastAt < 0) {
      return authority;
    }
    return scan.mask(authority, lastAt, IN_URL);
  }

  int inOracleLogin(int login) {
    int end = nameEnd(text, login);
    return login >= maskedUpTo && Chars.at(text, end) == '/' && end > login
        ? password(login, end)
        : login;
  }

  private boolean isPassword(int name, int colon) {
    int port = portEnd(text, colon);
    if (port >= 0) {
      return port > colon + 1 && isStartOfPassword(name, colon, port);
    } else if (text.startsWith("git@", name) || isPlaceholder(colon + 1) || isDrive(name, colon)) {
      return nextAt(colon, "") >= 0;
    }
    return true;
  }

  /** Digits are no port if an {@code @} follows that a path or a query does not explain. */
  private boolean isStartOfPassword(int name, int colon, int digitsEnd) {
    boolean isHost =
        text.substring(name, colon).contains(".") || text.startsWith("localhost:", name);
    char next = Chars.at(text, digitsEnd);
    if (next != '/' && !text.startsWith("#/", digitsEnd) && !(isHost && next == '#')) {
      if (nextAt(digitsEnd, isHost ? "=/" : "=") >= 0) {
        return true;
      }
    }
    int at = isHost ? -1 : nextAt(digitsEnd, next == '/' ? "?" : "");
    int hostEnd = at < 0 ? -1 : nameEnd(text, at + 1);
    return Chars.at(text, hostEnd) == ':' && portEnd(text, hostEnd) > hostEnd + 1;
  }

  /** Returns the next {@code @} of this URL, unless one of some characters comes first. */
  private int nextAt(int from, String unless) {
    for (int at = from; at < from + Chars.SIGHT && Chars.at(text, at) > ' '; at++) {
      if (text.charAt(at) == '@') {
        return at;
      } else if (Chars.isOneOf(text.charAt(at), unless) || text.startsWith("://", at)) {
        break;
      }
    }
    return -1;
  }

  /** As in {@code http://host:{port}/}. */
  private boolean isPlaceholder(int start) {
    int open = start + (Chars.at(text, start) == '$' ? 1 : 0);
    int end = SecretNames.optionEnd(text, open + 1);
    return Chars.at(text, open) == '{'
        && Chars.at(text, end) == '}'
        && Chars.startsWithIgnoringCase(text, end - "port".length(), "port");
  }

  private boolean isDrive(int name, int colon) {
    return colon == name + 1 && Chars.startsWithIgnoringCase(text, name - 7, "file://");
  }

  private int password(int name, int separator) {
    int end = Words.end(scan, separator + 1);
    int firstAt = -1;
    int lastAt = -1;
    for (int at = separator; at < end; at++) {
      lastAt = text.charAt(at) == '@' ? at : lastAt;
      firstAt = firstAt < 0 ? lastAt : firstAt;
    }
    if (lastAt < 0) {
      lastAt = atAfterBlanks(end);
      firstAt = lastAt;
    }
    maskedUpTo = lastAt < 0 ? end : lastAt;
    scan.masks.mask(name, maskedUpTo, IN_URL + text.charAt(separator) + IN_URL);
    // The last @ may lie in another secret of the query, so that part is read too.
    int next = firstAt < 0 ? end : firstAt;
    scan.around(separator).skipTo(next);
    return next;
  }

  /** Finds the end of a password that has blanks. */
  private int atAfterBlanks(int wordEnd) {
    int found = -1;
    for (int at = wordEnd; at < wordEnd + Chars.SIGHT && !Chars.isLineEnd(text, at); at++) {
      if (text.startsWith("://", at) || (found >= 0 && text.charAt(at) <= ' ')) {
        break;
      }
      found = text.charAt(at) == '@' ? at : found;
    }
    return found;
  }
}
