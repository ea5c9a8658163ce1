package dev.spanwise.spring.internal.client;

import dev.spanwise.spring.internal.support.Contain;
import dev.spanwise.spring.internal.support.Fields;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.client.AbstractClientHttpRequest;
import org.springframework.http.client.ClientHttpRequest;
import org.springframework.util.MultiValueMap;
import org.springframework.util.MultiValueMapAdapter;
import org.springframework.util.ReflectionUtils;

/**
 * Adds a header of ours again whenever the application writes one of that name. {@code
 * RestTemplate} and interceptors do so after the observation has started.
 *
 * <p>The public hooks that come later are an interceptor and a request factory. Either changes the
 * class of what {@code getRequestFactory} returns, and the first has each body buffered.
 */
@SuppressWarnings("serial") // it lives as long as one call
final class WatchedHeaders extends MultiValueMapAdapter<String, String> {
  /** A request hands this out in place of its headers, once it is set. */
  private static final @Nullable Field VIEW =
      Fields.find(AbstractClientHttpRequest.class, "readOnlyHeaders");

  private static final @Nullable Field MAP = Fields.find(HttpHeaders.class, "headers");

  private final HttpHeaders headers;
  private final OutgoingHeaders ours;

  private WatchedHeaders(
      MultiValueMap<String, String> map, HttpHeaders headers, OutgoingHeaders ours) {
    super(map);
    this.headers = headers;
    this.ours = ours;
  }

  @SuppressWarnings("unchecked")
  static void watch(ClientHttpRequest request, OutgoingHeaders ours) {
    HttpHeaders headers = request.getHeaders();
    if (VIEW != null
        && MAP != null
        && request instanceof AbstractClientHttpRequest
        && ReflectionUtils.getField(MAP, headers) instanceof MultiValueMap<?, ?> map) {
      WatchedHeaders watched =
          new WatchedHeaders((MultiValueMap<String, String>) map, headers, ours);
      ReflectionUtils.setField(VIEW, request, new HttpHeaders(watched));
    }
  }

  /** Lets the request make its headers read-only, as it does once it is sent. */
  static void release(ClientHttpRequest request) {
    if (VIEW != null && request instanceof AbstractClientHttpRequest) {
      ReflectionUtils.setField(VIEW, request, null);
    }
  }

  private void written(String name) {
    Contain.run("Writing the trace's headers", () -> ours.add(name, headers));
  }

  @Override
  public void add(String name, @Nullable String value) {
    super.add(name, value);
    written(name);
  }

  @Override
  public void addAll(String name, List<? extends String> values) {
    super.addAll(name, values);
    written(name);
  }

  @Override
  public void set(String name, @Nullable String value) {
    super.set(name, value);
    written(name);
  }

  @Override
  public @Nullable List<String> put(String name, List<String> values) {
    List<String> earlier = super.put(name, values);
    written(name);
    return earlier;
  }

  @Override
  public void putAll(Map<? extends String, ? extends List<String>> all) {
    all.forEach(this::put);
  }
}
