"""High scores. Those made on the simulated arm have a table of honour of their own."""

from dataclasses import dataclass

from recognizer.storage.database import Database
from recognizer.storage.players import Player
from recognizer.trials import now


@dataclass(frozen=True)
class Score:
    id: int
    player: str
    score: int


class Scores:
    def __init__(self, database: Database) -> None:
        self._database = database

    def add(self, player: Player, game: str, score: int, *, simulated: bool) -> int:
        return self._database.insert(
            "scores",
            player_id=player.id,
            game=game,
            score=score,
            simulated=simulated,
            played_at=now().isoformat(),
        )

    def best(
        self, game: str, *, simulated: bool, player: Player | None = None, limit: int = 10
    ) -> list[Score]:
        rows = self._database.query(
            """SELECT scores.id, name, score
               FROM scores JOIN players ON players.id = player_id
               WHERE game = ? AND simulated = ? AND player_id = coalesce(?, player_id)
               ORDER BY score DESC, scores.id LIMIT ?""",
            [game, simulated, player and player.id, limit],
        )
        return [Score(*row) for row in rows]
