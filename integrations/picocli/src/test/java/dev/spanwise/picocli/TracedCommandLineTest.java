package dev.spanwise.picocli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.spanwise.Spanwise;
import dev.spanwise.api.Spans;
import dev.spanwise.lifecycle.testing.Trees;
import dev.spanwise.testkit.internal.Collected;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class TracedCommandLineTest {
  private final Collected exported = new Collected();
  private final Spanwise engine = Spanwise.builder().addSpanExporter(exported).start();
  private final StringWriter printed = new StringWriter();
  private final CommandLine tool = toolPrintingTo(printed);

  private static CommandLine toolPrintingTo(StringWriter text) {
    return new CommandLine(new Tool()).setOut(new PrintWriter(text)).setErr(new PrintWriter(text));
  }

  @AfterEach
  void close() {
    assertThat(Spans.current().getSpanContext().isValid()).isFalse();
    engine.close();
  }

  private int run(String line) {
    return TracedCommandLine.execute(tool, line.split(" "));
  }

  private String tree() {
    engine.flush();
    return Trees.draw(exported.spans());
  }

  private Map<String, Object> attributes(String name) {
    engine.flush();
    return Trees.attributesOf(Trees.named(name, exported.spans()));
  }

  @Test
  void commandIsNamedByItsSubcommandsNotItsAliases() {
    assertThat(run("u list")).isZero();

    assertThat(tree()).isEqualTo("CLI users list\n  Arguments:resolve\n  Handler:users list\n");
    assertThat(attributes("CLI users list"))
        .isEqualTo(
            Map.of(
                "spanwise.event_type", "CLI",
                "spanwise.route", "users list",
                "spanwise.controller", "Users",
                "spanwise.handler", "list",
                "spanwise.handler_description", "Lists users",
                "process.exit.code", 0L));
  }

  @Test
  void customAttributeReachesHandlerAndRoot() {
    run("users tag");

    assertThat(attributes("CLI users tag")).containsEntry("user.id", "42");
    assertThat(attributes("Handler:users tag")).containsEntry("user.id", "42");
    assertThat(attributes("Arguments:resolve")).isEmpty();
  }

  @Test
  void exitCodeFailsTheRootWithoutAnException() {
    assertThat(run("users list --limit 4")).isEqualTo(4);

    assertThat(tree())
        .isEqualTo("CLI users list ERROR\n  Arguments:resolve\n  Handler:users list\n");
    assertThat(attributes("CLI users list")).containsEntry("process.exit.code", 4L);
  }

  @Test
  void thrownAndReturnedErrorsStandOnTheHandler() {
    assertThat(run("users boom")).isEqualTo(1);
    assertThat(run("users soft")).isZero();
    assertThatThrownBy(() -> TracedCommandLine.execute(tool)).hasMessage("out of order");

    assertThat(tree())
        .isEqualTo(
            """
            CLI users boom ERROR
              Arguments:resolve
              Handler:users boom ERROR +exception
            CLI users soft
              Arguments:resolve
              Handler:users soft +exception
            CLI tool ERROR
              Arguments:resolve
              Handler:tool ERROR +exception
            """);
    assertThat(Trees.named("CLI users boom", exported.spans()).getStatus().getDescription())
        .isEqualTo("boom");
  }

  @ParameterizedTest
  @ValueSource(strings = {"nope", "users nope"})
  void unknownCommandIsUnresolved(String line) {
    assertThat(run(line)).isEqualTo(2);

    assertThat(tree())
        .isEqualTo("CLI <unresolved> ERROR\n  Arguments:resolve ERROR +exception\n  Handler:\n");
  }

  @ParameterizedTest
  @CsvSource({
    "users list --limit hunter2,users list,Invalid value for --limit",
    "users list hunter2,users list,Unexpected argument",
    "users list --pasword=hunter2,users list,Unknown option",
    "users add,users add,Missing --password",
    "users hunter2,<unresolved>,Unknown command"
  })
  void badInputIsDescribedWithoutItsValues(String line, String route, String message) {
    assertThat(run(line)).isEqualTo(2);

    assertThat(tree())
        .startsWith("CLI " + route + " ERROR\n  Arguments:resolve ERROR +exception\n");
    for (SpanData span : exported.spans()) {
      span.getEvents()
          .forEach(event -> assertThat(event.getAttributes().toString()).doesNotContain("hunter2"));
      assertThat(span.getAttributes().toString()).doesNotContain("hunter2");
      assertThat(span.getStatus().getDescription()).isIn("", message);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"users list --help", "users", "users list --limit x", "usres"})
  void outputAndExitCodeAreThoseOfPlainPicocli(String line) {
    StringWriter plain = new StringWriter();

    assertThat(run(line)).isEqualTo(toolPrintingTo(plain).execute(line.split(" ")));
    assertThat(printed.toString()).isEqualTo(plain.toString()).isNotEmpty();
  }

  @Test
  void applicationsOwnHandlersRunAndAreLeftInPlace() {
    CommandLine.IExecutionStrategy own = parsed -> 7;
    CommandLine.IExecutionStrategy nested = parsed -> 8;
    tool.setExecutionStrategy(own).setParameterExceptionHandler((error, args) -> 9);
    tool.getSubcommands().get("users").setExecutionStrategy(nested);

    assertThat(List.of(run("users list"), run("nope"))).containsExactly(7, 9);
    assertThat(tool.getExecutionStrategy()).isSameAs(own);
    assertThat(tool.getSubcommands().get("users").getExecutionStrategy()).isSameAs(nested);
  }

  @Test
  void ignoredCommandExportsNothing() {
    run("users ping");

    assertThat(tree()).isEmpty();
  }

  @Test
  void ignoredCommandLeavesTheTraceAroundItWhole() {
    Spans.runInSpan("script", span -> run("users ping"));

    assertThat(tree()).startsWith("script\n").doesNotContain("query", "Handler");
  }

  @Test
  void shellThatRunsItsOwnCommandLineGetsOneHandlerForEachCommand() {
    Runnable shell =
        () -> {
          run("users list");
          run("users list --limit x");
        };
    tool.addSubcommand("shell", CommandLine.Model.CommandSpec.wrapWithoutInspection(shell));

    assertThat(run("shell")).isZero();
    assertThat(tree())
        .isEqualTo(
            """
            CLI shell
              Arguments:resolve
              Handler:shell
                CLI users list
                  Arguments:resolve
                  Handler:users list
                CLI users list ERROR
                  Arguments:resolve ERROR +exception
            """);
  }
}
