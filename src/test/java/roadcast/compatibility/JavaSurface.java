package roadcast.compatibility;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roadcast.models.network.Net;
import roadcast.models.network.Variable;

/** The public types outside {@code internal} packages, with all that a program can rely on. */
final class JavaSurface {
  private static final Pattern INTERNAL = Pattern.compile(".*/roadcast/\\w+/internal/.*");

  /** Every object has these. */
  private static final List<String> OF_OBJECT =
      List.of("equals(java.lang.Object)", "hashCode()", "toString()");

  /** Roadcast alone implements these, as their Javadoc says, so they may gain methods. */
  private static final List<Class<?>> OWN_INTERFACES = List.of(Net.class, Variable.class);

  private JavaSurface() {}

  static List<String> entries() {
    ClassFileImporter importer =
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.matches(INTERNAL));
    JavaClasses classes =
        ArchConfiguration.withThreadLocalScope(
            configuration -> {
              configuration.setResolveMissingDependenciesFromClassPath(false);
              return importer.importPackages("roadcast");
            });
    return classes.stream()
        .map(JavaClass::reflect)
        .filter(JavaSurface::isVisible)
        .flatMap(type -> of(type).stream().map(entry -> type.getName() + ": " + entry))
        .toList();
  }

  static List<String> of(Class<?> type) {
    List<String> entries =
        new ArrayList<>(List.of(kind(type) + generics(type.getTypeParameters())));
    Stream.concat(
            Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
        .map(Type::getTypeName)
        .filter(name -> !name.matches("java\\.lang\\.(Object|Record|Enum<.*)"))
        .forEach(name -> entries.add("is a " + name));
    if (type.isSealed() && !type.isEnum()) {
      entries.add(
          "permits " + sorted(Stream.of(type.getPermittedSubclasses()).map(Class::getName)));
    } else if (Modifier.isAbstract(type.getModifiers())
        && !type.isEnum()
        && !OWN_INTERFACES.contains(type)) {
      // All on one line, so that one more is a change, and cannot be recorded as an addition.
      entries.add(
          "an implementation needs "
              + sorted(
                  methods(type)
                      .filter(method -> Modifier.isAbstract(method.getModifiers()))
                      .map(method -> method.getName() + parameters(method))));
    }
    RecordComponent[] components = type.isRecord() ? type.getRecordComponents() : null;
    for (int i = 0; components != null && i < components.length; i++) {
      RecordComponent each = components[i];
      entries.add(
          "component " + i + " " + each.getName() + " " + each.getGenericType().getTypeName());
    }
    Stream.concat(Stream.of(type.getFields()), Stream.of(type.getDeclaredFields()))
        .filter(JavaSurface::isVisible)
        .forEach(field -> entries.add(describe(field)));
    Stream.of(type.getDeclaredConstructors())
        .filter(JavaSurface::isVisible)
        .forEach(constructor -> entries.add(describe(constructor)));
    methods(type)
        .filter(method -> method.getDeclaringClass().getName().startsWith("roadcast."))
        .filter(method -> !OF_OBJECT.contains(method.getName() + parameters(method)))
        .forEach(method -> entries.add(describe(method)));
    return entries.stream().distinct().toList();
  }

  /** With the inherited ones. */
  private static Stream<Method> methods(Class<?> type) {
    return Stream.concat(Stream.of(type.getMethods()), Stream.of(type.getDeclaredMethods()))
        .filter(JavaSurface::isVisible);
  }

  private static String kind(Class<?> type) {
    if (type.isEnum() || type.isRecord() || type.isInterface()) {
      return type.isEnum() ? "enum" : type.isRecord() ? "record" : "interface";
    }
    return Modifier.toString(type.getModifiers()) + " class";
  }

  private static String describe(Field field) {
    return field.isEnumConstant()
        ? "constant " + field.getName()
        : "field "
            + field.getName()
            + " "
            + field.getGenericType().getTypeName()
            + modifiers(field);
  }

  private static String describe(Constructor<?> constructor) {
    return "new" + signature(constructor) + modifiers(constructor);
  }

  private static String describe(Method method) {
    return "method "
        + method.getName()
        + signature(method)
        + " -> "
        + method.getGenericReturnType().getTypeName()
        + modifiers(method);
  }

  private static String signature(Executable code) {
    Type[] thrown = code.getGenericExceptionTypes();
    return generics(code.getTypeParameters())
        + parameters(code)
        + (thrown.length == 0 ? "" : " throws " + sorted(Stream.of(thrown).map(Type::getTypeName)));
  }

  private static String parameters(Executable code) {
    String list = "(" + names(code.getGenericParameterTypes(), ", ") + ")";
    return code.isVarArgs() ? list.replaceFirst("\\[]\\)$", "...)") : list;
  }

  private static String generics(TypeVariable<?>[] variables) {
    return variables.length == 0
        ? ""
        : Stream.of(variables)
            .map(each -> each.getName() + " extends " + names(each.getBounds(), " & "))
            .collect(Collectors.joining(", ", "<", ">"));
  }

  private static String modifiers(Member member) {
    int shown = member.getModifiers() & (Modifier.PROTECTED | Modifier.STATIC | Modifier.FINAL);
    return shown == 0 ? "" : ", " + Modifier.toString(shown);
  }

  private static String names(Type[] types, String separator) {
    return Stream.of(types).map(Type::getTypeName).collect(Collectors.joining(separator));
  }

  private static String sorted(Stream<String> names) {
    return names.distinct().sorted().toList().toString();
  }

  private static boolean isVisible(Class<?> type) {
    return isVisible(type.getModifiers())
        && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
  }

  private static boolean isVisible(Member member) {
    return isVisible(member.getModifiers()) && !member.isSynthetic();
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }
}
