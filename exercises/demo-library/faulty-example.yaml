format: 1
title: A made-up, deliberately faulty library
module: faulty_library.py
