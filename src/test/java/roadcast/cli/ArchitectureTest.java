package roadcast.cli;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameContaining;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.io.FileDescriptor;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import roadcast.datasets.Simulation;
import roadcast.datasets.internal.fetch.Fetcher;
import roadcast.models.network.Dl4jModel;
import roadcast.training.Evaluation;
import roadcast.training.Experiment;
import roadcast.training.LinkEstimator;
import roadcast.training.Listener;
import roadcast.training.PublicDatasets;
import roadcast.training.Run;
import roadcast.training.TrainedModel;
import roadcast.training.internal.EventSink;
import roadcast.training.internal.process.ChildPipe;

class ArchitectureTest {
  /** Each may use those before it. */
  private static final List<String> LAYERS =
      List.of("datasets", "models", "training", "benchmarks", "serving", "cli");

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

  /**
   * Under each internal package, its own classes are one slice, and each package within is another.
   */
  @Test
  void internalPackagesHaveNoCycleAtAnyDepth() {
    Set<String> parents = new TreeSet<>();
    for (String name : internalPackages()) {
      for (; name.contains(".internal"); name = StringUtils.substringBeforeLast(name, ".")) {
        parents.add(name);
      }
    }
    assertThat(parents).contains("roadcast.datasets.internal.format", "roadcast.models.internal");
    parents.forEach(
        parent -> slices().assignedFrom(within(parent)).should().beFreeOfCycles().check(CLASSES));
  }

  private static SliceAssignment within(String parent) {
    return new SliceAssignment() {
      @Override
      public SliceIdentifier getIdentifierOf(JavaClass type) {
        String name = type.getPackageName() + ".";
        return name.startsWith(parent + ".")
            ? SliceIdentifier.of(
                parent, StringUtils.substringBefore(name.substring(parent.length() + 1), "."))
            : SliceIdentifier.ignore();
      }

      @Override
      public String getDescription() {
        return "the packages in " + parent;
      }
    };
  }

  private static List<String> internalPackages() {
    return CLASSES.stream()
        .filter(ArchitectureTest::isInternal)
        .map(JavaClass::getPackageName)
        .distinct()
        .toList();
  }

  @Test
  void internalCodeNeverCallsAFront() {
    noClasses()
        .that()
        .resideInAPackage("roadcast..internal..")
        .should()
        .dependOnClassesThat(
            belongToAnyOf(
                    Simulation.class,
                    Experiment.class,
                    Run.class,
                    Evaluation.class,
                    TrainedModel.class,
                    LinkEstimator.class,
                    PublicDatasets.class)
                .or(resideInAnyPackage("roadcast.benchmarks", "roadcast.cli")))
        .check(CLASSES);
  }

  @Test
  void noTwoClassesShareANameAndNoPackageIsABag() {
    List<JavaClass> files =
        CLASSES.stream()
            .filter(type -> type.isTopLevelClass() && !type.getSimpleName().equals("package-info"))
            .toList();
    assertThat(files).map(JavaClass::getSimpleName).doesNotHaveDuplicates();
    assertThat(
            files.stream()
                .collect(Collectors.groupingBy(JavaClass::getPackageName, Collectors.counting())))
        .allSatisfy((name, count) -> assertThat(count).as(name).isLessThanOrEqualTo(24));
  }

  @Test
  void onlyNetworksUseNd4j() {
    noClasses()
        .that()
        .resideOutsideOfPackage("roadcast.models.internal.neural..")
        .and()
        .doNotBelongToAnyOf(Dl4jModel.class)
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
            resideInAPackage("roadcast..")
                .and(resideOutsideOfPackages(cluster, wire))
                .and(not(belongToAnyOf(ChildPipe.class))))
        .allowEmptyShould(true)
        .check(CLASSES);
    classes()
        .that(belongToAnyOf(ChildPipe.class))
        .should()
        .onlyDependOnClassesThat(
            resideInAPackage("java..").or(nameContaining(ChildPipe.class.getName())))
        .check(CLASSES);
  }

  @Test
  void onlyAProcessesMainPrintsOrExits() {
    noClasses()
        .that()
        .haveNameNotMatching(
            "roadcast\\.(cli\\.Main|training\\.internal\\."
                + "(process\\.Child|spark\\.cluster\\.(Driver|Submit))Main)(\\$.*)?")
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
        .and()
        .haveNameNotMatching("roadcast\\.training\\.internal\\.tracking\\.MlflowApi(\\$.*)?")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("java\\.net\\.(http\\..*|\\w*URLConnection)|org\\.apache\\.hc\\..*")
        .check(CLASSES);
    assertThat(CLASSES.get(Fetcher.class).getConstructorCallsToSelf())
        .extracting(call -> call.getOriginOwner().getSimpleName())
        .contains("PublicDatasets")
        .isSubsetOf("PublicDatasets", "Fetcher");
  }

  @Test
  void anEventSinkHearsEveryEvent() {
    assertThat(EventSink.class.getMethods())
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
