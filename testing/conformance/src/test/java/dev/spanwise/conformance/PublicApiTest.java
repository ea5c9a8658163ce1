package dev.spanwise.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PublicApiTest {
  @Test
  void noPublicSignatureNamesAnInternalType() {
    List<String> signatures = new ArrayList<>();
    Checkout.apiTypes().forEach(type -> signatures.addAll(signaturesOf(type)));
    assertThat(signatures)
        .contains("public static dev.spanwise.Spanwise dev.spanwise.Spanwise.start()");
    assertThat(signatures).filteredOn(Checkout::isInternal).isEmpty();
  }

  /** Returns the type's declaration, and every member that a user can reach through it. */
  private static List<String> signaturesOf(Class<?> type) {
    List<String> signatures = new ArrayList<>(List.of(type.toGenericString()));
    List<Type> supertypes = new ArrayList<>(Arrays.asList(type.getGenericInterfaces()));
    supertypes.add(type.getGenericSuperclass());
    supertypes.forEach(supertype -> signatures.add(type + " extends " + supertype));
    Stream.<Member[]>of(
            type.getDeclaredConstructors(),
            type.getDeclaredMethods(),
            type.getDeclaredFields(),
            type.getMethods(),
            type.getFields())
        .flatMap(Arrays::stream)
        .filter(member -> Checkout.isVisible(member.getModifiers()))
        .map(
            member ->
                member instanceof Field field
                    ? field.toGenericString()
                    : ((Executable) member).toGenericString())
        .distinct()
        .forEach(signatures::add);
    return signatures;
  }
}
