package dev.spanwise.internal.redact.readers;

import dev.spanwise.internal.redact.names.Chars;
import dev.spanwise.internal.redact.names.ClassNames;
import dev.spanwise.internal.redact.names.SecretNames;
import dev.spanwise.internal.redact.scan.Passage;
import dev.spanwise.internal.redact.scan.Scan;
import dev.spanwise.internal.redact.scan.TextKind;

/** Reads a Java stack trace, and redacts each message alone. Class names and frames stay. */
final class StackTraces {
  private static final String CAUSED_BY = "Caused by: ";
  private static final String SUPPRESSED = "Suppressed: ";
  private static final String CIRCULAR = "[CIRCULAR REFERENCE: ";

  private StackTraces() {}

  static boolean isIn(Passage passage) {
    String text = passage.text();
    for (int at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) {
      if (isFrame(text, at + 1)) {
        return true;
      }
    }
    return passage.kind() == TextKind.STACK_TRACE;
  }

  static void redact(Scan scan) {
    String text = scan.text;
    int message = -1;
    int messageEnd = 0;
    for (int line = 0; line < text.length(); ) {
      int end = Chars.lineEnd(text, line);
      boolean frame = isFrame(text, line);
      int heading = afterCaption(text, line);
      if (message >= 0 && (frame || heading > line)) {
        scan.redactAlone(message, messageEnd, TextKind.MESSAGE);
        message = -1;
      }
      if (!frame) {
        message = message < 0 ? afterClasses(text, heading, scan.names) : message;
        messageEnd = end;
      }
      line = Chars.nextLine(text, end);
    }
    if (message >= 0) {
      scan.redactAlone(message, messageEnd, TextKind.MESSAGE);
    }
  }

  private static boolean isFrame(String text, int line) {
    int at = Chars.skipBlanks(text, line);
    if (at == line) {
      return false;
    } else if (text.startsWith("... ", at) && Chars.isDigit(Chars.at(text, at + 4))) {
      int rest = Chars.wordEnd(text, at + 4);
      return isRestOfLine(text, rest, " more")
          || isRestOfLine(text, rest, " common frames omitted");
    } else if (!text.startsWith("at ", at)) {
      return false;
    }
    // A line that could hold a pair or a URL is not taken for a frame, however it starts.
    boolean inSource = false;
    boolean qualified = false;
    for (at += 3; !Chars.isLineEnd(text, at); at++) {
      char c = text.charAt(at);
      if (c == ')' && inSource) {
        return qualified && (Chars.isLineEnd(text, at + 1) || isJarNote(text, at + 1));
      } else if (Chars.isOneOf(c, "='\"") || (c == ':' && !(inSource && isLineNumber(text, at)))) {
        return false;
      }
      qualified |= c == '.' && !inSource;
      inSource |= c == '(';
    }
    return false;
  }

  private static boolean isLineNumber(String text, int colon) {
    return Chars.isDigit(Chars.at(text, colon + 1));
  }

  /** Logging libraries add {@code ~[shop.jar:1.0]} to a frame. */
  private static boolean isJarNote(String text, int at) {
    if (!text.startsWith(" ~[", at) && !text.startsWith(" [", at)) {
      return false;
    }
    do {
      at++;
    } while (Chars.isNamePart(Chars.at(text, at)) || Chars.isOneOf(Chars.at(text, at), "~[:?/!"));
    return isRestOfLine(text, at, "]");
  }

  private static boolean isRestOfLine(String text, int at, String rest) {
    return text.startsWith(rest, at) && Chars.isLineEnd(text, at + rest.length());
  }

  private static int afterCaption(String text, int line) {
    int at = Chars.skipBlanks(text, line);
    int end = skip(text, skip(text, at, CAUSED_BY), SUPPRESSED);
    return end == at ? line : skip(text, end, CIRCULAR);
  }

  private static int skip(String text, int at, String prefix) {
    return text.startsWith(prefix, at) ? at + prefix.length() : at;
  }

  /** An exception that only wraps another has that one's class at the start of its message. */
  private static int afterClasses(String text, int heading, SecretNames names) {
    for (int at = heading; ; ) {
      int end = ClassNames.end(text, at);
      if (end == at || !text.startsWith(": ", end)) {
        return at;
      }
      boolean qualified = ClassNames.qualifiers(text, at, end) > 0;
      boolean more = ClassNames.isMoreThanLabel(text, at, end, names);
      if (at == heading ? !qualified && !more : !qualified || !more) {
        return at;
      }
      at = end + 2;
    }
  }
}
