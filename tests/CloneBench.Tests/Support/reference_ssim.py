"""Prints scikit-image's SSIM for each N-a.png and N-b.png in a folder, and writes its clamped map as N-map.png."""

import sys
from pathlib import Path

import cv2
import numpy as np
from skimage.metrics import structural_similarity

folder = Path(sys.argv[1])
for index in range(len(list(folder.glob("*-a.png")))):
    first, second = (cv2.cvtColor(cv2.imread(str(folder / f"{index}-{side}.png")), cv2.COLOR_BGR2GRAY) for side in "ab")
    score, local = structural_similarity(first, second, full=True)
    cv2.imwrite(str(folder / f"{index}-map.png"), np.clip((1 - local) * 255, 0, 255).astype(np.uint8))
    print(repr(float(score)))
