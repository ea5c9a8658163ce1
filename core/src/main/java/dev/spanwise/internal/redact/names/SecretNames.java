package dev.spanwise.internal.redact.names;

import static dev.spanwise.internal.redact.names.Chars.isLetterOrDigit;
import static dev.spanwise.internal.redact.names.Chars.isNamePart;

import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Judges names by how they end, ignoring case, punctuation, percent-encoding and a trailing number,
 * and without allocating.
 *
 * <p>A name's <em>reach</em> says where it marks a secret. Each reach includes those below it: the
 * more ordinary a word is, the more structure it needs around it.
 */
public final class SecretNames {
  public static final int NOWHERE = 0;

  /** {@code ?code=x} or {@code a=1&code=x}, but not {@code code=404} alone. */
  public static final int PROVEN_QUERY = 1;

  /** {@code ?sig=x}, or {@code sig=x} alone. */
  public static final int QUERY = 2;

  /** An attribute, a map entry or a JSON member. */
  public static final int FIELD = 3;

  /** {@code token=x} in any text. */
  public static final int ASSIGNMENT = 4;

  /** {@code password: x} in any text. */
  public static final int LABEL = 5;

  /** {@code Cookie: a=1; b=2}, whose value has spaces. */
  public static final int HEADER = 6;

  /** How far back from its end a name is read. */
  public static final int WINDOW = 96;

  /** The word may be glued to what precedes it, as in {@code PGPASSWORD}. */
  private static final int ENDING = 0;

  private static final int LAST_WORDS = 1;
  private static final int WHOLE_NAME = 2;

  /** What follows these is a name that the application chose, and is judged alone too. */
  private static final String[] NAMESPACES = {
    "spanwise.metadata.", "http.request.header.", "http.response.header.", "db.query.parameter."
  };

  /** Chains of words, by their last letter. A word added later is tried first. */
  private final @Nullable Word[] words = new Word[32];

  /** For each chain, a bit for each letter that is next to last in one of its words. */
  private final int[] nextToLast = new int[32];

  private final Endings endings = new Endings();

  public SecretNames(boolean builtIns, List<String> extraNames) {
    if (builtIns) {
      // The parameters of OAuth, OpenID Connect and SAML that are a credential or prove one, and
      // do not end in "token" or "secret".
      add(PROVEN_QUERY, WHOLE_NAME, "code ticket pct rpt cnf");
      add(QUERY, WHOLE_NAME, "assertion devicecode usercode txcode reqcnf rscnf wresult");
      add(QUERY, LAST_WORDS, "sig signature awsaccesskeyid authorizationcode authcode");
      add(FIELD, WHOLE_NAME, "key refresh");
      add(FIELD, LAST_WORDS, "auth");
      add(ASSIGNMENT, LAST_WORDS, "bearer jwt pwd ssn cvv cvc");
      add(
          ASSIGNMENT,
          LAST_WORDS,
          "idtokenhint clientassertion codeverifier oauthverifier authreqid preauthorizedcode"
              + " softwarestatement samlrequest samlresponse samlart");
      add(ASSIGNMENT, ENDING, "token secret secrets credential credentials jsessionid");
      add(
          LABEL,
          ENDING,
          "password passwords passwd passphrase passwordhash passwordconfirm passwordconfirmation"
              + " apikey apikeys accesskey accountkey secretkey privatekey signingkey masterkey"
              + " encryptionkey subscriptionkey licensekey clientsecret secretvalue accesstoken"
              + " refreshtoken authtoken apitoken bearertoken sessiontoken cardnumber"
              + " accesstokens refreshtokens apitokens accesskeys secretkeys privatekeys");
      add(HEADER, ENDING, "authorization authorizationheader authheader cookie cookies");
      // A model's tokens and a list's cursors.
      add(
          NOWHERE,
          LAST_WORDS,
          "firsttoken lasttoken pertoken inputtoken outputtoken prompttoken completiontoken"
              + " maxtoken totaltoken stoptoken eostoken bostoken padtoken pagetoken nexttoken"
              + " continuationtoken");
    }
    for (String name : extraNames) {
      StringBuilder letters = new StringBuilder();
      for (int i = 0; i < name.length(); i++) {
        if (isLetterOrDigit(name.charAt(i))) {
          letters.append(lower(name.charAt(i)));
        }
      }
      if (letters.length() > 0) {
        // Adding a name that is built in must not narrow it.
        String word = letters.toString();
        add(Math.max(LABEL, reach(word, 0, word.length())), LAST_WORDS, word);
      }
    }
  }

  private void add(int reach, int fit, String spaceSeparated) {
    for (String letters : spaceSeparated.split(" ", -1)) {
      int slot = letters.charAt(letters.length() - 1) & 31;
      words[slot] = new Word(letters, reach, fit, words[slot]);
      nextToLast[slot] |= letters.length() == 1 ? -1 : 1 << letters.charAt(letters.length() - 2);
      endings.add(letters);
    }
  }

  public boolean isSecretKey(String untrimmed) {
    String key = untrimmed.trim();
    for (String namespace : NAMESPACES) {
      if (key.startsWith(namespace) && reach(key, namespace.length(), key.length()) >= FIELD) {
        return true;
      }
    }
    return reach(key, 0, key.length()) >= FIELD;
  }

  /** Returns whether this is a command-line option, such as {@code --password}, and no more. */
  public boolean isSecretOption(String word) {
    return word.startsWith("-")
        && optionEnd(word, 0) == word.length()
        && reach(word, 0, word.length()) >= ASSIGNMENT;
  }

  /** Returns where the name of the command-line option that starts here ends. */
  public static int optionEnd(String text, int start) {
    int limit = Math.min(text.length(), start + WINDOW);
    int end = start;
    while (end < limit && isNamePart(text.charAt(end))) {
      end++;
    }
    return end;
  }

  public int reach(String text, int start, int end) {
    return find(text, start, end, true);
  }

  /** Returns a reach that is high enough for any name that ends here, wherever it starts. */
  public int possibleReach(String text, int end) {
    return mayEndBefore(text, end) ? find(text, 0, end, false) : NOWHERE;
  }

  /** Rules nearly every name out, at less cost than {@link #possibleReach}. */
  public boolean mayEndBefore(String text, int end) {
    return endings.mayEndBefore(text, end);
  }

  private int find(String text, int start, int end, boolean exact) {
    int floor = Math.max(start, end - WINDOW);
    boolean inNumber = false;
    for (int at = end; at > floor; at -= widthBefore(text, floor, at)) {
      char last = charBefore(text, floor, at);
      if (text.charAt(at - 1) < ' ') {
        break; // a name stays on one line
      } else if (!isLetterOrDigit(last)) {
        continue;
      }
      boolean digit = last >= '0' && last <= '9';
      if ((!digit || !inNumber) && lastTwoFit(text, floor, at, last)) {
        for (Word word = words[lower(last) & 31]; word != null; word = word.next) {
          int from = word.startIfEndsAt(text, floor, at);
          if (from >= 0 && (exact ? word.fits(text, start, from) : word.mayFit(text, from))) {
            return word.reach;
          }
        }
      }
      if (!digit) {
        break;
      }
      inNumber = true;
    }
    return NOWHERE;
  }

  /** Rules nearly every name out without trying a word. A shift uses the low five bits. */
  private boolean lastTwoFit(String text, int floor, int end, char last) {
    int rest = end - widthBefore(text, floor, end);
    char before = rest > floor ? charBefore(text, floor, rest) : ' ';
    return !isLetterOrDigit(before) || (nextToLast[lower(last) & 31] >>> lower(before) & 1) != 0;
  }

  private static char lower(char c) {
    return c < 128 ? (char) (c | 32) : Character.toLowerCase(c);
  }

  /** Returns 3 after a percent-encoded character, and otherwise 1. */
  public static int widthBefore(String text, int floor, int end) {
    return end - 3 >= floor
            && text.charAt(end - 3) == '%'
            && HexFormat.isHexDigit(text.charAt(end - 2))
            && HexFormat.isHexDigit(text.charAt(end - 1))
        ? 3
        : 1;
  }

  public static char charBefore(String text, int floor, int end) {
    return widthBefore(text, floor, end) == 1
        ? text.charAt(end - 1)
        : (char) HexFormat.fromHexDigits(text, end - 2, end);
  }

  private static final class Word {
    final String letters;
    final int reach;
    final int fit;
    final @Nullable Word next;

    Word(String letters, int reach, int fit, @Nullable Word next) {
      this.letters = letters;
      this.reach = reach;
      this.fit = fit;
      this.next = next;
    }

    int startIfEndsAt(String text, int floor, int end) {
      int left = letters.length();
      int at = end;
      while (left > 0 && at > floor) {
        char c = charBefore(text, floor, at);
        if (isLetterOrDigit(c) ? lower(c) != letters.charAt(--left) : c < ' ') {
          return -1;
        }
        at -= widthBefore(text, floor, at);
      }
      return left == 0 ? at : -1;
    }

    /** Clears {@code status_code} and {@code zipcode}, which are too common to read in full. */
    boolean mayFit(String text, int wordStart) {
      if (reach != PROVEN_QUERY) {
        return reach != NOWHERE;
      }
      for (int at = wordStart - 1; at >= wordStart - 4; at--) {
        char c = Chars.at(text, at);
        if (c == '%' || c == '\\' || (at >= wordStart - 2 && !isNamePart(c))) {
          return true;
        }
      }
      return false;
    }

    boolean fits(String text, int nameStart, int wordStart) {
      boolean isProperty = wordStart == nameStart + 2 && text.startsWith("-D", nameStart);
      if (fit == ENDING || wordStart == nameStart || (isProperty && fit == LAST_WORDS)) {
        return true;
      }
      char before = charBefore(text, nameStart, wordStart);
      if (fit == WHOLE_NAME) {
        return wordStart == nameStart + 1 && !isLetterOrDigit(before);
      }
      boolean startsCamelWord =
          Character.isUpperCase(text.charAt(wordStart))
              && (!Character.isUpperCase(before)
                  || (letters.length() > 1 && Character.isLowerCase(text.charAt(wordStart + 1))));
      return startsCamelWord || !isLetterOrDigit(before);
    }
  }
}
