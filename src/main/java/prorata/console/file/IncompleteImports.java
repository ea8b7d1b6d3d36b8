package prorata.console.file;

import java.util.List;
import org.springframework.stereotype.Component;
import prorata.intake.importing.Import;
import prorata.intake.importing.Imports;
import prorata.platform.store.Paging;
import prorata.platform.store.View;

/** Finds the imports that left out rows as known, where the import that had those rows has since been undone. */
@Component
public class IncompleteImports {
    private static final Paging SEARCHED = Paging.first(200).newestFirst();

    private final Imports imports;

    IncompleteImports(Imports imports) {
        this.imports = imports;
    }

    /** Among the latest. */
    public List<Import> toSendAgain(View view) {
        return imports.list(view, SEARCHED).data().stream()
                .filter(Import::sendAgain)
                .toList();
    }
}
