"""Makes a random system to try the solvers on."""

from collections.abc import Callable

from app.widgets import COUNT, Card, Field, Fold, button, column, form_layout, holder, label, row
from rapcore import InputError, Project
from rapcore.studies import generate

_ABOUT = "Three-state units with interval probabilities, in the manner of slz-15. It opens as a new project."


class GeneratorCard(Card):
    def __init__(self, on_generated: Callable[[Project], object]) -> None:
        super().__init__()
        self._on_generated = on_generated
        usual = {"Subsystems": 15, "Versions each": 10, "System seed": 1}
        self._fields = [Field(name, COUNT.blank_is(value), str(value)) for name, value in usual.items()]
        form = form_layout()
        for field in self._fields:
            form.addRow(field.accessibleName(), field)
        self.refusal = label(role="bad", wrap=True)
        make = button("Generate", self._generate, "dice-multiple-outline")
        content = column(label(_ABOUT, "muted", wrap=True), form, self.refusal, row(None, make))
        self.body.addWidget(Fold("Random test system", holder(content)))
        self.refusal.hide()

    def _generate(self) -> None:
        try:
            project = generate(*(field.value() for field in self._fields))
        except InputError as error:
            self.refusal.setText(str(error))
            self.refusal.show()
        else:
            self.refusal.hide()
            self._on_generated(project)
