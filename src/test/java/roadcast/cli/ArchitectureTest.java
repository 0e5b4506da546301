package roadcast.cli;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.FileDescriptor;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import roadcast.datasets.internal.fetch.Fetcher;
import roadcast.training.Listener;
import roadcast.training.internal.jobs.ForwardingListener;

class ArchitectureTest {
  /** Each may use those before it. */
  private static final List<String> LAYERS =
      List.of("datasets", "models", "training", "benchmarks", "cli");

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("roadcast");

  @Test
  void dependenciesFlowOneWay() {
    String[] packages =
        LAYERS.stream().map(layer -> "roadcast." + layer + "..").toArray(String[]::new);
    noClasses().should().resideOutsideOfPackages(packages).check(CLASSES);
    for (int layer = 0; layer < packages.length - 1; layer++) {
      noClasses()
          .that()
          .resideInAPackage(packages[layer])
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(Arrays.copyOfRange(packages, layer + 1, packages.length))
          .check(CLASSES);
    }
    slices().matching("roadcast.(*)..").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void onlyNetworksUseNd4j() {
    noClasses()
        .that()
        .resideOutsideOfPackage("roadcast.models.internal.neural..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.nd4j..", "org.deeplearning4j..")
        .check(CLASSES);
  }

  @Test
  void sparkAndTheRestOfRoadcastNeverShareAProcess() {
    String cluster = "roadcast.training.internal.spark.cluster";
    String wire = "roadcast.training.internal.spark.wire";
    noClasses()
        .that()
        .resideOutsideOfPackage(cluster)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark..", "scala..", cluster)
        .check(CLASSES);
    noClasses()
        .that()
        .resideInAnyPackage(cluster, wire)
        .should()
        .dependOnClassesThat(
            resideInAPackage("roadcast..").and(resideOutsideOfPackages(cluster, wire)))
        .allowEmptyShould(true)
        .check(CLASSES);
  }

  @Test
  void onlyAProcessesMainPrintsOrExits() {
    noClasses()
        .that()
        .haveNameNotMatching(
            "roadcast\\.(cli\\.Main|training\\.internal\\."
                + "(jobs\\.Child|spark\\.cluster\\.(Driver|Submit))Main)(\\$.*)?")
        .should()
        .accessField(System.class, "out")
        .orShould()
        .accessField(System.class, "err")
        .orShould()
        .accessField(FileDescriptor.class, "out")
        .orShould()
        .accessField(FileDescriptor.class, "err")
        .orShould()
        .callMethod(System.class, "exit", int.class)
        .orShould()
        .callMethod(Runtime.class, "exit", int.class)
        .orShould()
        .callMethod(Runtime.class, "halt", int.class)
        .check(CLASSES);
    assertThat(CLASSES.stream().flatMap(type -> type.getMethodCallsFromSelf().stream()))
        .noneMatch(call -> call.getTarget().getFullName().endsWith(".printStackTrace()"));
  }

  @Test
  void thePublicApiShowsNoInternalType() {
    List<JavaClass> api =
        CLASSES.stream()
            .filter(type -> !isInternal(type) && isVisible(type.getModifiers()))
            .toList();
    assertThat(api).extracting(JavaClass::getSimpleName).contains("Experiment", "ModelSpec");
    assertThat(api)
        .flatExtracting(JavaClass::getAllClassesSelfIsAssignableTo)
        .noneMatch(ArchitectureTest::isInternal);
    assertThat(
            api.stream()
                .flatMap(type -> type.getMembers().stream())
                .filter(member -> isVisible(member.getModifiers()))
                .filter(
                    member ->
                        member.getAllInvolvedRawTypes().stream()
                            .anyMatch(ArchitectureTest::isInternal))
                .map(JavaMember::getFullName))
        .isEmpty();
  }

  @Test
  void onlyFetchDownloads() {
    noClasses()
        .that()
        .resideOutsideOfPackage("roadcast.datasets.internal.fetch")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("java\\.net\\.(http\\..*|\\w*URLConnection)")
        .check(CLASSES);
    assertThat(CLASSES.get(Fetcher.class).getConstructorCallsToSelf())
        .extracting(call -> call.getOriginOwner().getSimpleName())
        .contains("PublicDatasets")
        .isSubsetOf("PublicDatasets", "Fetcher");
  }

  @Test
  void aForwardingListenerPassesOnEveryEvent() {
    assertThat(ForwardingListener.class.getMethods())
        .noneMatch(method -> method.getDeclaringClass() == Listener.class);
  }

  @Test
  void everyPackageIsNullMarked() {
    assertThat(CLASSES.stream().map(JavaClass::getPackage).distinct())
        .isNotEmpty()
        .allMatch(each -> each.isAnnotatedWith(NullMarked.class));
  }

  private static boolean isInternal(JavaClass type) {
    return type.getPackageName().matches("roadcast.*\\.internal(\\..*)?");
  }

  private static boolean isVisible(Set<JavaModifier> modifiers) {
    return modifiers.contains(JavaModifier.PUBLIC) || modifiers.contains(JavaModifier.PROTECTED);
  }
}
