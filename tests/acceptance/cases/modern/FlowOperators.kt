package demo.flowoperators

import android.os.Bundle
import android.view.View
import androidx.fragment.app.Fragment
import androidx.lifecycle.lifecycleScope
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.MutableSharedFlow
import kotlinx.coroutines.flow.collectLatest
import kotlinx.coroutines.flow.combine
import kotlinx.coroutines.flow.launchIn
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.launch

/** The functions of operators run in the collector's coroutine, and end with it. */
class FlowOperators : Fragment(1) {
  private val queries = MutableSharedFlow<String>()
  private var label: View? = null

  override fun onViewCreated(view: View, state: Bundle?) {
    label = view
    val scope = lifecycleScope //-
    val scope = viewLifecycleOwner.lifecycleScope //+
    scope.launch {
      queries.collectLatest {
        delay(10)
        label!!.invalidate() //? bug=alarm(onDestroyView) fix=refuted
      }
    }
    scope.launch {
      queries.map { it.length }.collect { label!!.scrollTo(it, 0) } //? bug=alarm(onDestroyView) fix=refuted
    }
    queries.combine(queries) { _, _ -> label!!.invalidate() }.launchIn(scope) //? bug=alarm(onDestroyView) fix=refuted
  }

  override fun onDestroyView() {
    super.onDestroyView()
    label = null
  }
}
