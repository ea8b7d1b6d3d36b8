package prorata;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noFields;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final List<String> LAYERS = List.of(
            "refusal", "money", "platform", "ledger", "intake", "rails", "books", "operations", "console", "cli");
    private static final JavaClasses SOURCE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("prorata");

    @Test
    void importsPointUpTheListOnly() {
        classes().should().resideInAnyPackage(packages(LAYERS)).check(SOURCE);
        for (int i = 0; i < LAYERS.size() - 1; i++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packages(LAYERS.subList(0, i + 1)))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packages(LAYERS.subList(i + 1, LAYERS.size())))
                    .check(SOURCE);
        }
    }

    @Test
    void intakeRailsAndBooksDoNotImportOneAnother() {
        slices().matching("prorata.(intake|rails|books)..")
                .should()
                .notDependOnEachOther()
                .check(SOURCE);
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("prorata.(**)").should().beFreeOfCycles().check(SOURCE);
    }

    @Test
    void moneyNeedsOnlyTheJdk() {
        classes()
                .that()
                .resideInAnyPackage("prorata.money", "prorata.refusal")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("java..", "org.jspecify..", "prorata.money", "prorata.refusal")
                .check(SOURCE);
    }

    @Test
    void theLedgerHasNoFloatingPointNoConnectionAndNoClockOfItsOwn() {
        noFields()
                .that()
                .areDeclaredInClassesThat()
                .resideInAnyPackage("prorata.money", "prorata.ledger..")
                .should()
                .haveRawType(double.class)
                .orShould()
                .haveRawType(float.class)
                .check(SOURCE);
        noClasses()
                .that()
                .resideInAPackage("prorata.ledger..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.sql", "javax.sql")
                .check(SOURCE);
        noClasses()
                .should()
                .callMethod(Instant.class, "now")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .check(SOURCE);
    }

    private static String[] packages(List<String> layers) {
        return layers.stream().map(layer -> "prorata." + layer + "..").toArray(String[]::new);
    }
}
