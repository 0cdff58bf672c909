;; Life expectancy from log death rates by single ages, for four years at once in 128-bit SIMD.
;; expectancy-kernel.ts calls it, and columns.ts has the scalar code that it must agree with.
;;
;;   e(x) = L(x) + p(x)·e(x + 1),   L = 1/(1 + m/2),   p = (1 − m/2)·L;   in the open group e = 1/m
;;
;; Where m ≥ 2 that p would be negative, so the hazard is held constant: p = exp(−m) and L = (1 − p)/m.
(module
  ;; Four rows of 256 single-precision ln m, and after them the four results.
  (memory (export "memory") 1 1)

  ;; exp(x) = 2^n·exp(r), with n the whole number nearest to x/ln 2 and exp(r) by its series to r^6. For |x| ≤ 80.
  (func $exp (param $x v128) (result v128)
    (local $n v128) (local $r v128) (local $sum v128)
    (local.set $n (f32x4.nearest (f32x4.mul (local.get $x) (f32x4.splat (f32.const 1.442695041)))))
    ;; ln 2 is taken off in two parts, the first exact, which keeps the digits of r (Cody and Waite 1980).
    (local.set $r (f32x4.sub (local.get $x) (f32x4.mul (local.get $n) (f32x4.splat (f32.const 0.693359375)))))
    (local.set $r (f32x4.add (local.get $r) (f32x4.mul (local.get $n) (f32x4.splat (f32.const 0.00021219444)))))
    (local.set $sum (f32x4.splat (f32.const 0.001388889)))
    (local.set $sum (f32x4.add (f32x4.mul (local.get $sum) (local.get $r)) (f32x4.splat (f32.const 0.008333333))))
    (local.set $sum (f32x4.add (f32x4.mul (local.get $sum) (local.get $r)) (f32x4.splat (f32.const 0.041666667))))
    (local.set $sum (f32x4.add (f32x4.mul (local.get $sum) (local.get $r)) (f32x4.splat (f32.const 0.166666667))))
    (local.set $sum (f32x4.add (f32x4.mul (local.get $sum) (local.get $r)) (f32x4.splat (f32.const 0.5))))
    (local.set $sum (f32x4.add (f32x4.mul (local.get $sum) (local.get $r)) (f32x4.splat (f32.const 1))))
    (local.set $sum (f32x4.add (f32x4.mul (local.get $sum) (local.get $r)) (f32x4.splat (f32.const 1))))
    ;; Adding 2^23 + 127 leaves n + 127 in the lowest bits. Shifted into the exponent, they are 2^n.
    (f32x4.mul
      (local.get $sum)
      (i32x4.shl (f32x4.add (local.get $n) (f32x4.splat (f32.const 8388735))) (i32.const 23))))

  ;; Gives e at the age in position $from. The open group is in position $open. NaN where some |ln m| is over 80.
  (func (export "expectancies") (param $from i32) (param $open i32)
    (local $x i32) (local $at i32) (local $log v128) (local $isOutside v128)
    (local $one v128) (local $m v128) (local $half v128) (local $isHigh v128)
    (local $p v128) (local $lived v128) (local $e v128)
    (local.set $one (f32x4.splat (f32.const 1)))
    (local.set $x (local.get $open))
    (loop $ages
      (local.set $at (i32.shl (local.get $x) (i32.const 2)))
      (local.set $log (v128.load32_zero (local.get $at)))
      (local.set $log (v128.load32_lane offset=1024 1 (local.get $at) (local.get $log)))
      (local.set $log (v128.load32_lane offset=2048 2 (local.get $at) (local.get $log)))
      (local.set $log (v128.load32_lane offset=3072 3 (local.get $at) (local.get $log)))
      (local.set $isOutside
        (v128.or (local.get $isOutside) (f32x4.gt (f32x4.abs (local.get $log)) (f32x4.splat (f32.const 80)))))
      (local.set $m (call $exp (local.get $log)))

      (if (i32.eq (local.get $x) (local.get $open))
        (then (local.set $e (f32x4.div (local.get $one) (local.get $m))))
        (else
          (local.set $half (f32x4.mul (local.get $m) (f32x4.splat (f32.const 0.5))))
          (local.set $lived (f32x4.div (local.get $one) (f32x4.add (local.get $one) (local.get $half))))
          ;; 1 − m·L is p, and keeps more digits where m is small.
          (local.set $p (f32x4.sub (local.get $one) (f32x4.mul (local.get $m) (local.get $lived))))
          (local.set $isHigh (f32x4.ge (local.get $half) (local.get $one)))
          (if (v128.any_true (local.get $isHigh))
            (then
              (local.set $p
                (v128.bitselect
                  (call $exp (f32x4.max (f32x4.neg (local.get $m)) (f32x4.splat (f32.const -80))))
                  (local.get $p)
                  (local.get $isHigh)))
              (local.set $lived
                (v128.bitselect
                  (f32x4.div (f32x4.sub (local.get $one) (local.get $p)) (local.get $m))
                  (local.get $lived)
                  (local.get $isHigh)))))
          (local.set $e (f32x4.add (local.get $lived) (f32x4.mul (local.get $p) (local.get $e))))))

      (local.set $x (i32.sub (local.get $x) (i32.const 1)))
      (br_if $ages (i32.ge_s (local.get $x) (local.get $from))))
    ;; A lane with all its bits set is NaN.
    (v128.store (i32.const 4096) (v128.or (local.get $e) (local.get $isOutside)))))
