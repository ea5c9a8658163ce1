package dev.spanwise.internal.redact;

import static dev.spanwise.internal.redact.Redactor.MASK;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Work that grew with the square of these characters would take minutes. */
@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LinearTimeTest {
  private final Redactor redactor = Redactor.of(true, List.of(), List.of());

  @ParameterizedTest
  @ValueSource(
      strings = {
        ":",
        "\\",
        "\"",
        "[",
        " ",
        "\n",
        "-",
        "%3D",
        "://",
        "\":",
        "://a:b@",
        "token=?,",
        "token='a\n",
        "token=[a\n",
        "[token=a;b=c ",
        "?token=",
        "a code=1 ",
        "(token)=(",
        "(token) values (/*",
        "update t set token=/*",
        ":key=",
        "eyJ-",
        "a.B: ",
        "update t set token=(",
        "select 1 from t where token=f(\"a\"."
      })
  void longRunsAreReadInOnePass(String piece) {
    String text = "password=p\n." + piece.repeat(400_000 / piece.length());
    assertThat(redactor.text(text)).startsWith("password=" + MASK + "\n.");
  }

  @Test
  void textThatIsNestedTooDeepIsMaskedWhole() {
    String text = "kept password=hunter2";
    for (int level = 0; level < 200; level++) {
      text = "[\"" + text.replace("\\", "\\u005c").replace("\"", "\\u0022") + "\"]";
    }
    assertThat(redactor.text(text)).contains(MASK).doesNotContain("kept", "hunter2");
  }
}
