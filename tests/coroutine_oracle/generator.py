"""Random activities that start, suspend and cancel coroutines around a field that they set to null."""

import random

IMPORTS = """
import android.os.Bundle
import androidx.activity.ComponentActivity
import androidx.lifecycle.lifecycleScope
import java.io.IOException
import kotlin.coroutines.*
import kotlinx.coroutines.*
import kotlinx.coroutines.flow.*
import org.thirdparty.Backend
"""
OWN_SCOPES = [
    "MainScope()",
    "CoroutineScope(SupervisorJob() + Dispatchers.Main.immediate)",
    "CoroutineScope(Dispatchers.Main + Job())",
]
USE = "session!!.hashCode()"
# In each form, `{}` stands for a block of suspending statements.
LAUNCHES = [
    "lifecycleScope.launch {}",
    "scope.launch {}",
    "job = scope.launch {}",
    "job = lifecycleScope.launch {}",
    "lifecycleScope.launch(Dispatchers.Main) {}",
    "scope.launch(start = CoroutineStart.UNDISPATCHED) {}",
    "lifecycleScope.launch(NonCancellable) {}",
    "values.onEach {}.launchIn(scope)",
]
ACTIONS = ["job?.cancel()", "values.value += 1", "waiting?.also { waiting = null }?.resume(Unit)", "session = Any()"]
CANCELLATIONS = ["scope.cancel()", "scope.coroutineContext.cancelChildren()", "job?.cancel()"]
SUSPENSIONS = [
    "delay(1)",
    "delay(1)",
    "yield()",
    "currentCoroutineContext().ensureActive()",
    "withContext(Dispatchers.IO) { Backend.download() }",
    "suspendCoroutine { waiting = it }",
    "suspendCancellableCoroutine { waiting = it }",
    "job?.join()",
]
COMPOUNDS = [
    "if (session != null) {}",
    "if (currentCoroutineContext().isActive) {}",
    "try {} finally {}",
    "try {} catch (e: CancellationException) {}",
    "try {} catch (e: IOException) {}",
    "withContext(NonCancellable) {}",
    "withContext(Dispatchers.Main) {}",
    "withTimeoutOrNull(1) {}",
    "coroutineScope { launch {} }",
    "coroutineScope { async {}.await() }",
    "values.collect {}",
    "values.collectLatest {}",
]


class Generator:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.seed = seed

    def expand(self, form: str, depth: int, calls: list[str]) -> str:
        first, *rest = form.split("{}")
        return first + "".join(f"{{\n{self.block(depth, calls)}\n}}{text}" for text in rest)

    def block(self, depth: int, calls: list[str]) -> str:
        return "\n".join([*(self.statement(depth, calls) for _ in range(self.random.randint(1, 2))), USE, "Unit"])

    def statement(self, depth: int, calls: list[str]) -> str:
        kind = self.random.random()
        if kind < 0.35 and depth > 0:
            return self.expand(self.random.choice(COMPOUNDS + LAUNCHES[:2]), depth - 1, calls)
        return self.random.choice(ACTIONS if kind > 0.88 else SUSPENSIONS + calls)

    def callback(self, launches: int, *others: str) -> str:
        statements = [self.expand(self.random.choice(LAUNCHES), 1, ["step()"]) for _ in range(launches)]
        statements += [*others, self.random.choice(ACTIONS[:3])]
        self.random.shuffle(statements)
        return "\n".join(statements)

    def activity(self) -> str:
        ends_on_stop = self.random.random() < 0.3
        teardown = ["session = null", self.random.choice(CANCELLATIONS)]
        return f"""package demo.p{self.seed}
{IMPORTS}
class Screen : ComponentActivity() {{
private var session: Any? = Any()
private val scope = {self.random.choice(OWN_SCOPES)}
private var job: Job? = null
private var waiting: Continuation<Unit>? = null
private val values = MutableStateFlow(0)
private suspend fun step() {self.expand("{}", 1, [])}
override fun onCreate(state: Bundle?) {{
{self.callback(1)}
}}
override fun onStart() {{
{"session = Any()" if ends_on_stop else ""}
{self.callback(1)}
}}
override fun onStop() {{
{self.callback(0, *(teardown if ends_on_stop else []))}
}}
override fun onDestroy() {{
{self.callback(0, *teardown)}
}}
}}
"""
