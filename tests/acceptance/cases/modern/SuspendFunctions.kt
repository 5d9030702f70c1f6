package demo.suspendfunctions

import android.os.Bundle
import android.view.View
import androidx.fragment.app.Fragment
import androidx.lifecycle.lifecycleScope
import kotlin.coroutines.resume
import kotlin.coroutines.suspendCoroutine
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.async
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.delay
import kotlinx.coroutines.launch
import kotlinx.coroutines.suspendCancellableCoroutine
import kotlinx.coroutines.withContext
import org.thirdparty.Backend

/** Whether the code after a call still runs in a cancelled coroutine depends on how the callee suspends. */
class SuspendFunctions : Fragment(1) {
  private var label: View? = null

  private suspend fun load(): Int = withContext(Dispatchers.IO) { Backend.read() }.length

  private suspend fun nextFrame(view: View) =
    suspendCoroutine { waiting -> //-
    suspendCancellableCoroutine { waiting -> //+
      view.post { waiting.resume(Unit) }
    }

  private suspend fun show() {
    load()
    label!!.invalidate() //? refuted
  }

  override fun onViewCreated(view: View, state: Bundle?) {
    label = view
    val scope = viewLifecycleOwner.lifecycleScope
    scope.launch { show() }
    scope.launch {
      nextFrame(view)
      label!!.invalidate() //? bug=alarm(onDestroyView,resume) fix=refuted
    }
    scope.launch {
      withContext(NonCancellable) { //-
      coroutineScope { //+
        delay(10)
        label!!.invalidate() //? bug=alarm(onDestroyView,resume) fix=refuted
      }
    }
    scope.launch {
      async(Dispatchers.IO) { Backend.read() }.await()
      label!!.invalidate() //? refuted
    }
    // A delay ends on the spot when the scope is cancelled, which is before onDestroyView.
    scope.launch {
      try {
        delay(10)
      } finally {
        label!!.invalidate() //? refuted
      }
    }
    lifecycleScope.launch(Dispatchers.IO) { //-
      withContext(Dispatchers.Main) { label!!.invalidate() } //? bug=alarm(onDestroyView) //-
    } //-
  }

  override fun onDestroyView() {
    super.onDestroyView()
    label = null
  }
}
