# An image, because xarray, the NetCDF libraries and scikit-learn pass a zip function's 250 MB.
FROM amazon/aws-lambda-python:3.13

COPY requirements/refresh.txt /tmp/
RUN pip install --no-cache-dir --no-deps --only-binary=:all: --require-hashes --requirement /tmp/refresh.txt

COPY core/idfcast ${LAMBDA_TASK_ROOT}/idfcast
COPY functions/refresh/handler.py ${LAMBDA_TASK_ROOT}/
RUN python -m compileall -q ${LAMBDA_TASK_ROOT}

CMD ["handler.handler"]
