package dev.spanwise.ai.internal.capture;

import static dev.spanwise.ai.SpanType.GENERIC;
import static dev.spanwise.ai.fixtures.Traced.ordered;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.spanwise.ai.ModelMessage;
import dev.spanwise.ai.TypedSpans;
import dev.spanwise.ai.fixtures.Traced;
import dev.spanwise.ai.internal.values.RawJson;
import io.opentelemetry.api.common.AttributeKey;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.security.PrivateKey;
import java.time.DayOfWeek;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import tools.jackson.databind.json.JsonMapper;

/** How objects become JSON. */
class CaptureTest {
  private static final JsonMapper JSON = JsonMapper.builder().build();

  @RegisterExtension final Traced traced = new Traced();

  record Address(String city, Optional<String> floor) {}

  public static final class Order {
    public final int id = 7;
    private final Address address = new Address("Oslo", Optional.empty());
    @JsonIgnore private final String margin = "ignored";

    public Address getBilling() {
      return address;
    }

    public Address getShipping() {
      return address;
    }

    public Order getSelf() {
      return this;
    }

    public boolean isPaid() {
      return true;
    }

    public String getMargin() {
      return margin;
    }

    @JsonProperty(access = JsonProperty.Access.WRITE_ONLY)
    public String getPin() {
      return "ignored";
    }
  }

  @SuppressWarnings({"DoNotCallSuggester", "InfiniteRecursion"})
  public static final class Hostile {
    public String getBroken() {
      throw new IllegalStateException("no");
    }

    public String getDeep() {
      return String.valueOf(List.of(this).get(0).getDeep());
    }

    public String getFile() throws IOException {
      throw new AssertionError("must not be called");
    }

    public String getFine() {
      return "ok";
    }
  }

  /** Returns the JSON on the wire, after checking it with another parser than the library's own. */
  private static String capture(Object value) {
    var span = TypedSpans.startSpan(GENERIC.named("op").input(value));
    span.end();
    String json = span.span().getAttributes().get(AttributeKey.stringKey("spanwise.input"));
    JSON.readTree(json);
    return json;
  }

  private static String readable(Object value) {
    return capture(value).replace('"', '\'');
  }

  @Test
  void onlyATrueCycleIsMarked() {
    assertThat(readable(new Order()))
        .isEqualTo(
            "{'billing':{'city':'Oslo','floor':null},'id':7,'paid':true,'self':'[Circular]','shipping':{'city':'Oslo','floor':null}}");
  }

  @Test
  void valuesAreCapturedAsTheyWereAtTheCall() {
    List<String> history = new ArrayList<>(List.of("one"));
    var span =
        TypedSpans.startSpan(
            GENERIC
                .named("op")
                .input(history)
                .metadata("seen", history)
                .metadata(new Address("Oslo", Optional.of("2"))));
    history.add("two");
    span.end();

    assertThat(span.getInput()).isEqualTo(List.of("one"));
    assertThat(span.getMetadata())
        .isEqualTo(Map.of("seen", List.of("one"), "city", "Oslo", "floor", "2"));
    assertThatThrownBy(() -> ((List<?>) span.getInput()).clear())
        .isInstanceOf(UnsupportedOperationException.class);
  }

  @Test
  void everydayValuesReadNaturally() {
    assertThat(
            readable(
                Arrays.asList(
                    null,
                    new int[] {1, 2},
                    0.1f,
                    Double.NaN,
                    new BigDecimal("1.10"),
                    DayOfWeek.MONDAY,
                    Instant.EPOCH,
                    Path.of("a"),
                    'c',
                    Map.of(1, 2),
                    new AtomicLong(3),
                    new IOException("down"))))
        .isEqualTo(
            "[null,[1,2],0.1,'NaN',1.10,'MONDAY','1970-01-01T00:00:00Z','a','c',{'1':2},3,{'name':'java.io.IOException','message':'down'}]");
    String awkward = "quote\" slash\\ line\n nul\0 emoji😀";
    assertThat(JSON.readTree(capture(awkward)).stringValue()).isEqualTo(awkward);
  }

  @Test
  void jsonTreesOfEachLibraryAreReadAsJson() throws Exception {
    String json = "{\"a\":[1,2.5,true,null,\"x\"],\"password\":{\"b\":1}}";
    for (Object tree :
        List.of(
            JSON.readTree(json),
            new com.fasterxml.jackson.databind.ObjectMapper().readTree(json),
            com.google.gson.JsonParser.parseString(json),
            new RawJson(json))) {
      assertThat(readable(tree)).isEqualTo("{'a':[1,2.5,true,null,'x'],'password':'[REDACTED]'}");
    }
    assertThat(
            readable(
                List.of(new RawJson("12 monkeys"), new RawJson(""), new RawJson("[".repeat(600)))))
        .startsWith("['12 monkeys','','[[[");
  }

  @Test
  void whatThrowsIsMarkedAndTheRestIsKept() {
    Map<String, Object> changing = new HashMap<>(Map.of("b", 1));
    changing.put(
        "a",
        new Object() {
          @Override
          public String toString() {
            return "grew by " + changing.put("c", 1);
          }
        });

    assertThat(readable(List.of(new Hostile(), changing)))
        .isEqualTo(
            "[{'broken':'[Unreadable: IllegalStateException]','deep':'[Unreadable: StackOverflowError]','file':'[Not read]','fine':'ok'},'[Unreadable: ConcurrentModificationException]']");
  }

  @Test
  void streamsAreNeitherConsumedNorAwaited() {
    ByteArrayInputStream bytes = new ByteArrayInputStream(new byte[3]);
    Stream<Integer> numbers = Stream.of(1, 2);
    Iterator<Integer> endless = Stream.generate(() -> 1).iterator();
    Runnable function = () -> {};

    assertThat(capture(List.of(bytes, numbers, endless, new CompletableFuture<>(), function)))
        .startsWith("[\"[Stream: java.io.ByteArrayInputStream]\"")
        .endsWith("[Stream: java.util.concurrent.CompletableFuture]\",\"[Function]\"]");
    assertThat(bytes.available()).isEqualTo(3);
    assertThat(numbers).containsExactly(1, 2);
  }

  @Test
  void imagesBecomeNotesAndTheQuestionStaysWhole() {
    byte[] image = new byte[20_000_000];
    String dataUrl =
        "data:image/png;base64," + new String(Base64.getEncoder().encode(image), UTF_8);

    assertThat(readable(List.of(image, dataUrl, "What is this?")))
        .isEqualTo("['[binary, 20000000 bytes]','[image/png, 20000000 bytes]','What is this?']");
  }

  @Test
  void eachLimitLeavesItsMark() {
    traced.settings(
        Map.of(
            "spanwise.ai.max.text",
            "10",
            "spanwise.ai.max.items",
            "3",
            "spanwise.ai.max.keys",
            "4",
            "spanwise.ai.max.depth",
            "3"));
    Map<String, Object> input =
        ordered(
            "text",
            "abcdefghijklmno",
            "list",
            List.of(1, 2, 3, 4, 5),
            "deep",
            Map.of("a", Map.of("b", Map.of("c", 1))),
            "self",
            null,
            "e",
            5,
            "f",
            6);
    input.put("self", input);
    Object shared = Map.of("n", 1);
    TypedSpans.inSpan(GENERIC.named("big").input(input), span -> ordered("x", shared, "y", shared));

    String cut =
        "input={text=abcdefghij…[truncated], list=[1, 2, 3, […2 more items]], deep={a={b={c=[MaxDepth]}}}, self=[Circular], __truncated=2 more keys omitted}";
    assertThat(traced.story())
        .containsExactly(
            "span_started big " + cut, "span_ended big " + cut + " output={x={n=1}, y={n=1}}");
    assertThat(capture("abcdefghi😀")).isEqualTo("\"abcdefghi…[truncated]\"");
  }

  @Test
  void megabytePromptsAreShortenedBeforeTheLastMessageIsLost() {
    List<Object> conversation =
        new ArrayList<>(
            Collections.nCopies(20, ModelMessage.from("user").text("word ".repeat(400_000))));
    conversation.add(ModelMessage.from("user").text("So what?"));

    assertThat(capture(conversation))
        .hasSizeBetween(100_000, 262_144)
        .contains("…[truncated]")
        .endsWith("\"So what?\"}]}]");
  }

  /** Walking all 2^30 paths would take many minutes. */
  @Test
  @Timeout(60)
  void sharedNestingIsCutAtTheSizeLimit() {
    traced.settings(Map.of("spanwise.ai.max.depth", "50"));
    Object lists = "leaf";
    for (int i = 0; i < 30; i++) {
      lists = List.of(lists, lists);
    }

    assertThat(capture(lists)).hasSizeBetween(200_000, 262_144).endsWith("\"[…1 more items]\"]");
  }

  @Test
  void anyValueIsValidJsonWithinTheEnginesOwnLimit() {
    Random random = new Random(11);
    int cut = 0;
    for (int round = 0; round < 1500; round++) {
      int limit = 256 + random.nextInt(600);
      traced.settings(Map.of("otel.attribute.value.length.limit", "" + limit));
      String json = capture(randomValue(random, 5));
      assertThat(json).hasSizeLessThanOrEqualTo(limit - Capture.WRAPPING);
      assertThat(UTF_8.newEncoder().canEncode(json)).as("whole surrogate pairs").isTrue();
      cut += json.contains("…") || json.contains("omitted") ? 1 : 0;
    }
    assertThat(cut).isBetween(200, 1400);
  }

  @Test
  void metadataIsLimitedToo() {
    Map<String, Object> many = new LinkedHashMap<>(Map.of("long", "x".repeat(20_000)));
    IntStream.range(0, 500).forEach(i -> many.put("k" + i, i));
    var span = TypedSpans.startSpan(GENERIC.named("op").metadata(many));
    span.end();

    assertThat(span.getMetadata())
        .hasSize(65)
        .containsKey("__truncated")
        .containsEntry("long", "x".repeat(8192) + "…[truncated]");
  }

  private static Object randomValue(Random random, int depth) {
    String[] pieces = {"a", "word ", "\"", "\n", "\1", "😀", "token=t "};
    switch (random.nextInt(depth == 0 ? 2 : 4)) {
      case 0 -> {
        return random.nextLong();
      }
      case 1 -> {
        return pieces[random.nextInt(pieces.length)].repeat(
            random.nextInt(1 << random.nextInt(10)));
      }
      case 2 -> {
        return Stream.generate(() -> randomValue(random, depth - 1))
            .limit(random.nextInt(5))
            .toList();
      }
      default -> {
        Map<Object, Object> members = new LinkedHashMap<>();
        for (int i = random.nextInt(5); i > 0; i--) {
          members.put(randomValue(random, 0), randomValue(random, depth - 1));
        }
        return members;
      }
    }
  }

  @JsonIgnoreProperties("margin")
  record Account(String user, int margin, @JsonProperty("api_key") String k, PrivateKey signer) {}

  record Signer(long exponent) implements PrivateKey {
    @Override
    public String getAlgorithm() {
      return "RSA";
    }

    @Override
    public String getFormat() {
      return "PKCS#8";
    }

    @Override
    public byte[] getEncoded() {
      return new byte[0];
    }
  }

  @Test
  void ignoredPropertiesRenamedSecretsAndPrivateKeysStayOut() {
    assertThat(readable(new Account("ann", 30, "k-1", new Signer(65))))
        .isEqualTo("{'user':'ann','k':'[REDACTED]','signer':'[REDACTED]'}");
  }

  @Test
  void readingAValueOfTheJdkKeepsNoClassLoaderAlive() throws Exception {
    WeakReference<ClassLoader> loader = readInOwnLoader(Instant.EPOCH);
    for (int i = 0; i < 20 && !loader.refersTo(null); i++) {
      System.gc();
    }
    assertThat(loader.refersTo(null)).isTrue();
  }

  private static WeakReference<ClassLoader> readInOwnLoader(Object value) throws Exception {
    URL[] classes = {Shapes.class.getProtectionDomain().getCodeSource().getLocation()};
    try (URLClassLoader loader = new URLClassLoader(classes, null)) {
      Class<?> insides = loader.loadClass(Insides.class.getName());
      Method of =
          loader.loadClass(Shapes.class.getName()).getDeclaredMethod("of", Object.class, insides);
      of.setAccessible(true);
      assertThat(of.invoke(null, value, null)).isEqualTo(value.toString());
      return new WeakReference<>(loader);
    }
  }
}
