"""pyte, with the parts of xterm that it lacks and that curses uses."""
from typing import Any

import pyte

ALTERNATE_SCREEN = 1049


class Screen(pyte.Screen):  # type: ignore[misc]
    def __init__(self, columns: int, rows: int) -> None:
        self._last_drawn = " "
        self._main_screen: tuple[dict[int, Any], int, int] | None = None
        super().__init__(columns, rows)

    @property
    def on_alternate_screen(self) -> bool:
        return self._main_screen is not None

    def draw(self, data: str) -> None:
        self._last_drawn = data[-1:]
        super().draw(data)

    def repeat_last(self, count: int = 1) -> None:
        self.draw(self._last_drawn * max(count, 1))

    def scroll_up(self, count: int = 1) -> None:
        self._scroll(count, up=True)

    def scroll_down(self, count: int = 1) -> None:
        self._scroll(count, up=False)

    def _scroll(self, count: int, up: bool) -> None:
        top, bottom = self.margins or (0, self.lines - 1)
        row, self.cursor.y = self.cursor.y, bottom if up else top
        for _ in range(max(count, 1)):
            (self.index if up else self.reverse_index)()
        self.cursor.y = row

    def delete_lines(self, count: int | None = None) -> None:
        # pyte leaves a row as it was when the one that should replace it was never written.
        for row in range(self.lines):
            self.buffer[row]
        super().delete_lines(count)

    def set_mode(self, *modes: int, **options: bool) -> None:
        if options.get("private") and ALTERNATE_SCREEN in modes and self._main_screen is None:
            self._main_screen = dict(self.buffer), self.cursor.x, self.cursor.y
            self.buffer.clear()
        super().set_mode(*modes, **options)

    def reset_mode(self, *modes: int, **options: bool) -> None:
        if options.get("private") and ALTERNATE_SCREEN in modes and self._main_screen is not None:
            rows, self.cursor.x, self.cursor.y = self._main_screen
            self._main_screen = None
            self.buffer.clear()
            self.buffer.update(rows)
        super().reset_mode(*modes, **options)

    def row_text(self, row: int) -> str:
        cells = self.buffer[row]
        return "".join(cells[column].data for column in range(self.columns)).rstrip()


class Stream(pyte.ByteStream):  # type: ignore[misc]
    csi = {**pyte.ByteStream.csi, "b": "repeat_last", "S": "scroll_up", "T": "scroll_down"}
    events = pyte.ByteStream.events | {"repeat_last", "scroll_up", "scroll_down"}
