package dev.spanwise.internal.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.api.internal.support.Log;
import dev.spanwise.api.internal.support.Settings;
import java.net.URI;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Choosing a route looks up no name and opens no connection. */
class RouteTest {
  private static String proxyFor(String url, String noProxy) {
    Map<String, String> environment =
        Map.of("HTTP_PROXY", "env.test:1", "HTTPS_PROXY", "env.test:1", "NO_PROXY", noProxy);
    Settings settings = new Settings(environment, Map.of(), Map.of(), new Log());
    Route route = Route.to(URI.create(url), settings);
    return route.proxy().address() == null ? "none" : route.proxy().address().toString();
  }

  @ParameterizedTest
  @CsvSource({
    "a.corp.test, .corp.test:4318, true",
    "a.corp.test, *.corp.test:4318, true",
    "A.Corp.test., 'other.test CORP.test', true",
    "corp.test, http://corp.test./, true",
    "a.corp.test, 'x, *', true",
    "[fd00::10], fd00::10, true",
    "[fd00::10], [FD00:0::0010]:4318, true",
    "[fd00::10], fd00::/8, true",
    "10.1.2.3, 10.1.2.3:4318, true",
    "10.1.2.3, 10.0.0.0/8, true",
    "[0:0:0:0:0:0:0:1], '', true",
    "127.0.0.2, '', true",
    "127.corp.test, '', false",
    "evilcorp.test, corp.test, false",
    "[fd00::], fd00::10, false",
    "[fd00::11], fd00::10, false",
    "10.1.2.3, '10.1.2.4, 10.1.3.0/24, ::/0', false",
    "a.corp.test, ', ., :, [, /, ::x, 1:2:3', false"
  })
  void noProxyAsPeopleWriteIt(String host, String noProxy, boolean direct) {
    assertThat(proxyFor("http://" + host + ":4318", noProxy))
        .startsWith(direct ? "none" : "env.test");
  }

  @ParameterizedTest
  @CsvSource({
    "http://a.test, http.proxyHost, a.test, none",
    "https://a.test, https.proxyHost, *.test, none",
    "http://a.test, socksProxyHost, b.test, java.test",
    "http://b.test, http.proxyHost, a.test, java.test",
    "https://b.test, http.proxyHost, a.test, env.test",
    "https://a.test, http.proxyHost, b.test|a.*, none",
    "http://a.test, unrelated, *.TEST, none"
  })
  void javasPropertiesComeFirst(String url, String property, String nonProxyHosts, String proxy) {
    Properties before = (Properties) System.getProperties().clone();
    System.setProperty(property, "java.test");
    System.setProperty("http.nonProxyHosts", nonProxyHosts);
    try {
      assertThat(proxyFor(url, "")).startsWith(proxy);
    } finally {
      System.setProperties(before);
    }
  }
}
