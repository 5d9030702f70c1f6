@file:OptIn(InternalCoroutinesApi::class, ExperimentalCoroutinesApi::class)

package oracle

import java.util.concurrent.ConcurrentLinkedQueue
import kotlin.coroutines.CoroutineContext
import kotlinx.coroutines.CancellableContinuation
import kotlinx.coroutines.Delay
import kotlinx.coroutines.DisposableHandle
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.InternalCoroutinesApi
import kotlinx.coroutines.MainCoroutineDispatcher
import kotlinx.coroutines.internal.MainDispatcherFactory

/** The main thread's queue. The driver decides when a message runs, and when a timer expires. */
object Looper {
  val thread: Thread = Thread.currentThread()
  val messages = ConcurrentLinkedQueue<Runnable>()
  val timers = ConcurrentLinkedQueue<Runnable>()
}

/** Does what Android's HandlerContext does. */
class MainDispatcher(private val isImmediate: Boolean) : MainCoroutineDispatcher(), Delay {
  override val immediate: MainCoroutineDispatcher by lazy { MainDispatcher(true) }

  override fun isDispatchNeeded(context: CoroutineContext) = !isImmediate || Thread.currentThread() != Looper.thread

  override fun dispatch(context: CoroutineContext, block: Runnable) {
    Looper.messages.add(block)
  }

  override fun scheduleResumeAfterDelay(timeMillis: Long, continuation: CancellableContinuation<Unit>) {
    val timer = Runnable { with(continuation) { resumeUndispatched(Unit) } }
    Looper.timers.add(timer)
    continuation.invokeOnCancellation { Looper.timers.remove(timer) }
  }

  override fun invokeOnTimeout(timeMillis: Long, block: Runnable, context: CoroutineContext): DisposableHandle {
    Looper.timers.add(block)
    return DisposableHandle { Looper.timers.remove(block) }
  }
}

class MainFactory : MainDispatcherFactory {
  override val loadPriority = 0

  override fun createDispatcher(allFactories: List<MainDispatcherFactory>) = MainDispatcher(false)
}
