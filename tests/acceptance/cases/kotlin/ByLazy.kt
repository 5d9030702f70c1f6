package demo

import android.app.Activity

/** An initialiser runs where its property is first read, and nowhere else. Nor does a lambda that the app keeps. */
class ByLazy : Activity() {
  private var early: String? = "a"
  private var late: String? = "b"
  private var cached: String? = "d"
  private var kept: String? = "e"
  private var stored: String? = "f"

  private val readAtOnce by lazy {
    early!!.length //? refuted
  }

  private val readLate by lazy(LazyThreadSafetyMode.NONE) {
    late!!.length //? bug=alarm(onStop,onBackPressed) fix=refuted
  }

  private val copy by lazy { cached }

  private val action = {
    kept!!.length //? refuted
  }

  /** Serialising one runs its initialiser. */
  inner class Saved : java.io.Serializable {
    val size by lazy {
      stored!!.length //? unproved
    }
  }

  override fun onStart() {
    early = "a"
    kept = "e"
    println(readAtOnce + action())
    println(Saved())
  }

  override fun onStop() {
    early = null
    late = null
    kept = null
    stored = null
  }

  override fun onBackPressed() {
    late = "b" //+
    println(readLate)
  }

  override fun onPause() {
    cached = null //-
    println(copy)
    cached = "d"
    copy!!.length //? bug=alarm(onPause) fix=quiet
  }
}
