"""The modes of a build, and what each says on its pages."""

from enum import StrEnum


class Mode(StrEnum):
    """What a build reads and shows."""

    SHELL = "shell"
    SIMULATED = "simulated"
    BLIND = "blind"
    MASKED = "masked"
    FINAL = "final"

    @property
    def reads_data(self) -> bool:
        """Whether it reads the trial's files."""
        return self not in (Mode.SHELL, Mode.SIMULATED)

    def shown(self, simulated: bool) -> "Mode":
        """The mode of its report. A final build on simulated files is a simulated one."""
        return Mode.SIMULATED if simulated and self == Mode.FINAL else self

    def notice_on(self, simulated: bool) -> str:
        """Its notice, which also says so if the files that it read are simulated."""
        both = {
            Mode.BLIND: "BLIND: dummy allocation, and SIMULATED DATA",
            Mode.MASKED: "MASKED arms, and SIMULATED DATA: not trial results",
            Mode.FINAL: Mode.SIMULATED.notice,
        }
        return both.get(self, self.notice) if simulated else self.notice

    @property
    def notice(self) -> str:
        """The line that every page and figure carries. Only a final report has none."""
        return {
            Mode.SHELL: "SHELL: layout only, no trial data",
            Mode.SIMULATED: "SIMULATED DATA: these are not trial results",
            Mode.BLIND: "BLIND: dummy allocation, these are not trial results",
            Mode.MASKED: "MASKED: the arms are lettered in a random order",
            Mode.FINAL: "",
        }[self]
