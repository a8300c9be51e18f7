package org.tanfit.tests;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaModifier.PROTECTED;
import static com.tngtech.archunit.core.domain.JavaModifier.PUBLIC;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.GeneralCodingRules.ACCESS_STANDARD_STREAMS;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.Location;
import java.io.File;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The rules on what may depend on what. */
class ArchitectureTest {
    private static final String CORE = "org.tanfit.core";
    private static final String CLI = "org.tanfit.cli";

    /** Core's packages, each of which may use only those before it. The empty name is the root. */
    private static final List<String> LAYERS = List.of(
            "input",
            "plugin",
            "linalg",
            "statistics",
            "expression",
            "lft",
            "rtim",
            "recovery",
            "analysis",
            "",
            "inject");

    /** The packages that have a cycle of classes, each with the most classes that may lie on one. */
    private static final Map<String, Integer> KNOWN_CYCLES = Map.of(
            // Released signatures: a plug-in takes Settings, which are made from it.
            "org.tanfit.plugin",
            2,
            // Released signatures: each kind of Experiment makes Data, which hold one.
            "org.tanfit.rtim",
            4);

    private static final Set<ModuleReference> MODULES = ModuleFinder.of(
                    Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                            .map(Path::of)
                            .filter(path -> path.getFileName().toString().startsWith("tanfit-")
                                    || Files.exists(path.resolve("module-info.class")))
                            .toArray(Path[]::new))
            .findAll();

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .importLocations(MODULES.stream()
                    .map(module -> Location.of(module.location().orElseThrow()))
                    .toList());

    @Test
    void everyKindOfModuleIsInSight() {
        assertThat(CLASSES.stream().map(ArchitectureTest::module).distinct())
                .contains(
                        CORE,
                        "org.tanfit.backend.ejml",
                        "org.tanfit.backend.ojalgo",
                        "org.tanfit.solver.gradient",
                        "org.tanfit.solver.convex",
                        "org.tanfit.formats",
                        "org.tanfit.testkit");
        assertThat(descriptors().map(ModuleDescriptor::name)).contains(CLI);
    }

    @Test
    void modulesRequireOnlyCoreExceptThatTheCommandAlsoRequiresFormats() {
        descriptors()
                .forEach(module -> assertThat(module.requires().stream()
                                .map(ModuleDescriptor.Requires::name)
                                .filter(name -> name.startsWith("org.tanfit.")))
                        .as("what %s requires", module.name())
                        .isSubsetOf(module.name().equals(CLI) ? List.of(CORE, "org.tanfit.formats") : List.of(CORE)));
    }

    @Test
    void corePackagesUseOnlyThoseBeforeThem() {
        assertThat(CLASSES.stream().filter(type -> module(type).equals(CORE))).allMatch(type -> layer(type) >= 0);
        assertThat(dependencies(use -> module(use.getOriginClass()).equals(CORE)
                        && module(use.getTargetClass()).equals(CORE)
                        && layer(use.getTargetClass()) > layer(use.getOriginClass())))
                .isEmpty();
    }

    /** A type may name its own subtypes, as a sealed one must. */
    @Test
    void topLevelClassesFormNoCycles() {
        Map<JavaClass, Set<JavaClass>> uses = CLASSES.stream()
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .filter(use -> CLASSES.contain(use.getTargetClass().getName()))
                .map(use -> List.of(topLevel(use.getOriginClass()), topLevel(use.getTargetClass())))
                .filter(ends -> !ends.get(1).isAssignableTo(ends.get(0).getName()))
                .collect(Collectors.groupingBy(
                        ends -> ends.get(0), Collectors.mapping(ends -> ends.get(1), Collectors.toSet())));
        Map<String, Set<String>> onCycles = uses.keySet().stream()
                .filter(type -> reachesItself(type, uses))
                .collect(Collectors.groupingBy(
                        JavaClass::getPackageName, Collectors.mapping(JavaClass::getSimpleName, Collectors.toSet())));
        assertThat(onCycles)
                .allSatisfy((name, types) ->
                        assertThat(types).as(name).hasSizeLessThanOrEqualTo(KNOWN_CYCLES.getOrDefault(name, 0)));
    }

    /** ArchUnit's own detector found other cycles from one run to the next. */
    private static boolean reachesItself(JavaClass type, Map<JavaClass, Set<JavaClass>> uses) {
        Set<JavaClass> seen = new HashSet<>(uses.get(type));
        Deque<JavaClass> open = new ArrayDeque<>(seen);
        while (!open.isEmpty()) {
            uses.getOrDefault(open.remove(), Set.of()).stream()
                    .filter(seen::add)
                    .forEach(open::add);
        }
        return seen.contains(type);
    }

    private static JavaClass topLevel(JavaClass type) {
        return type.getEnclosingClass().map(ArchitectureTest::topLevel).orElse(type);
    }

    @Test
    void eachLibraryStaysWhereItBelongs() {
        confine("org.ejml..", "org.tanfit.backend.ejml..");
        confine("org.ojalgo..", "org.tanfit.backend.ojalgo..", "org.tanfit.solver.convex..");
        confine("com.google.inject..", "org.tanfit.inject..", "org.tanfit.cli..");
        confine("picocli..", "org.tanfit.cli..");
    }

    private static void confine(String library, String... users) {
        noClasses()
                .that()
                .resideOutsideOfPackages(users)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(library)
                .check(CLASSES);
    }

    @Test
    void exportedSignaturesShowNoNumericalLibrary() {
        var library = resideInAnyPackage("org.ejml..", "org.ojalgo..", "org.hipparchus..");
        assertThat(CLASSES.stream().filter(ArchitectureTest::isExported))
                .isNotEmpty()
                .allSatisfy(
                        type -> assertThat(signature(type)).as(type.getName()).noneMatch(library));
    }

    @Test
    void librariesNeitherPrintNorExitNorKeepStaticState() {
        JavaClasses libraries = CLASSES.that(
                describe("are not the command", type -> !module(type).equals(CLI)));
        noClasses()
                .should(ACCESS_STANDARD_STREAMS)
                .orShould()
                .callMethod(System.class, "exit", int.class)
                .check(libraries);
        fields().that().areStatic().should().beFinal().check(libraries);
    }

    private static Stream<JavaClass> signature(JavaClass type) {
        Stream<JavaClass> members = type.getMembers().stream()
                .filter(member -> isVisible(member.getModifiers()))
                .flatMap(member -> member.getAllInvolvedRawTypes().stream());
        return Stream.concat(
                members,
                Stream.concat(type.getSuperclass().stream(), type.getInterfaces().stream())
                        .flatMap(parent -> parent.getAllInvolvedRawTypes().stream()));
    }

    private static boolean isExported(JavaClass type) {
        return isVisible(type.getModifiers())
                && type.getEnclosingClass().map(ArchitectureTest::isExported).orElse(true)
                && descriptors()
                        .flatMap(module -> module.exports().stream())
                        .anyMatch(export -> export.source().equals(type.getPackageName()));
    }

    private static boolean isVisible(Set<JavaModifier> modifiers) {
        return modifiers.contains(PUBLIC) || modifiers.contains(PROTECTED);
    }

    private static List<String> dependencies(Predicate<Dependency> which) {
        return CLASSES.stream()
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .filter(which)
                .map(Dependency::getDescription)
                .toList();
    }

    /** A subpackage counts as its parent. */
    private static int layer(JavaClass type) {
        return LAYERS.indexOf(type.getPackageName().replaceFirst("^org\\.tanfit\\.?(\\w*).*", "$1"));
    }

    private static String module(JavaClass type) {
        return descriptors()
                .filter(module -> module.packages().contains(type.getPackageName()))
                .map(ModuleDescriptor::name)
                .findAny()
                .orElse("");
    }

    private static Stream<ModuleDescriptor> descriptors() {
        return MODULES.stream().map(ModuleReference::descriptor);
    }
}
