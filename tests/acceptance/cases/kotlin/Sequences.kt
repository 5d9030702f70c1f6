package demo

import android.app.Activity

/** The functions that the standard library does not inline still run before it returns. */
class Sequences : Activity() {
  private val names = listOf("a", "b")
  private var log: StringBuilder? = null
  private var pending: Sequence<Int>? = null

  override fun onStart() {
    log = StringBuilder()
    names.joinToString { log!!.toString() } //? refuted
    names.asSequence().map { log!!.length }.toList() //? refuted
    pending = names.asSequence().map { log!!.length } //? alarm(onStart,invoke)
    log = null
  }
}
