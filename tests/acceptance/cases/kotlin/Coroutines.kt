package demo

import android.app.Activity
import kotlin.coroutines.Continuation
import kotlin.coroutines.EmptyCoroutineContext
import kotlin.coroutines.resume
import kotlin.coroutines.startCoroutine
import kotlin.coroutines.suspendCoroutine
import org.thirdparty.Jobs

/** Other callbacks run while a coroutine is suspended, so a test before the suspension says nothing after it. */
class Coroutines : Activity() {
  private var page: String? = null

  private suspend fun pause() = suspendCoroutine<Unit> { continuation -> Jobs.later { continuation.resume(Unit) } }

  override fun onStart() {
    page = "a"
    suspend {
      if (page != null) {
        page!!.length //? refuted
        pause()
        if (page != null) //+
          page!!.length //? bug=alarm(onStart,resume) fix=refuted
      }
    }.startCoroutine(Continuation(EmptyCoroutineContext) {})
  }

  override fun onStop() {
    page = null
  }
}
