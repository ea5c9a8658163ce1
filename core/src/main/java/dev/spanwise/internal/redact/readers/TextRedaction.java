package dev.spanwise.internal.redact.readers;

import dev.spanwise.internal.redact.names.Chars;
import dev.spanwise.internal.redact.scan.Masks;
import dev.spanwise.internal.redact.scan.Passage;
import dev.spanwise.internal.redact.scan.Rules;
import dev.spanwise.internal.redact.scan.Scan;

/**
 * One pass over one passage, which hands each place where a secret may start to its reader. Nothing
 * needs to be complete or well formed.
 */
public final class TextRedaction {
  private final Scan scan;
  private final String text;
  private final boolean builtIns;
  private final NamedValues named;
  private final JsonReader json;
  private final UrlCredentials urls;

  private TextRedaction(Scan scan) {
    this.scan = scan;
    this.text = scan.text;
    this.builtIns = scan.rules.hasBuiltIns();
    this.named = new NamedValues(scan);
    this.json = new JsonReader(scan, named);
    this.urls = new UrlCredentials(scan);
  }

  public static String run(Rules rules, Passage passage) {
    Scan scan = new Scan(rules, passage);
    if (StackTraces.isIn(passage)) {
      StackTraces.redact(scan);
    } else {
      new TextRedaction(scan).read();
    }
    return scan.masks.result();
  }

  private void read() {
    int at = Chars.skipSpace(text, 0);
    if (Chars.at(text, at) == '"') {
      at = json.read(at);
    }
    while (at < text.length()) {
      at = Math.max(at + 1, readAt(at));
    }
  }

  /** Returns where to read on. */
  private int readAt(int at) {
    return switch (text.charAt(at)) {
      case '{' -> json.read(at);
      case '[' -> bracket(at);
      case ':' -> colon(at);
      case '=' -> named.atSign(at);
      case '-' -> dash(at);
      case '%' -> Joiners.isEncodedSignAt(text, at) ? named.atEncodedSign(at) : at;
      case '"', '\'' -> named.atLiteral(at);
      case ')' -> named.atColumns(at);
      case 'B', 'b' -> builtIns ? letterB(at) : at;
      case 'J' ->
          builtIns && Shapes.mayBeWebTokenAt(text, at) ? Shapes.maskWebToken(scan, at - 2) : at;
      default -> at;
    };
  }

  private int bracket(int at) {
    int end = named.atBracket(at);
    return end > at ? end : json.read(at);
  }

  private int colon(int at) {
    int end = named.atSign(at);
    if (!builtIns || end > at + 1) {
      return end;
    } else if (at > 0 && text.startsWith("://", at)) {
      return urls.inAuthority(at + 3);
    }
    return UrlCredentials.isOracleLoginAt(text, at) ? urls.inOracleLogin(at + 1) : end;
  }

  private int dash(int at) {
    if (Joiners.isSignAt(text, at)) {
      return named.atSign(at);
    } else if (builtIns && Shapes.isPrivateKeyAt(text, at)) {
      return scan.mask(at, Shapes.pemEnd(text, at), Masks.MASK);
    }
    return named.atOption(at);
  }

  private int letterB(int at) {
    if (Shapes.isSchemeAt(text, at)) {
      return Shapes.maskAfterScheme(scan, at);
    }
    int keyword = Chars.at(text, at + 2) <= ' ' ? Joiners.identifiedBefore(text, at + 2) : -1;
    return keyword < 0 ? at : named.afterIdentifiedBy(keyword, at + 2);
  }
}
